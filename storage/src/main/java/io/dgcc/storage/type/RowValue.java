package io.dgcc.storage.type;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A value of a ROW type. Its type has the names of its fields. */
public final class RowValue {
  private final @Nullable Object[] fields;

  /** Takes over the array. */
  public RowValue(@Nullable Object[] fields) {
    this.fields = fields;
  }

  /** The fields' values, which the caller must not change. */
  public @Nullable Object[] fields() {
    return fields;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RowValue row && Arrays.deepEquals(fields, row.fields);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(fields);
  }

  @Override
  public String toString() {
    return "ROW " + Arrays.deepToString(fields);
  }
}
