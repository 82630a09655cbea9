package io.dgcc.engine.vector;

import io.dgcc.storage.row.TextSlice;
import io.dgcc.storage.value.Latin1;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The same value for every row. */
public final class ConstantVector extends Vector {
  private static final int LONGEST_SHOWN = 4_096;

  private final @Nullable Object value;
  private final byte @Nullable [] latin1;

  public ConstantVector(@Nullable Object value, int size) {
    super(size);
    this.value = value;
    this.latin1 =
        value instanceof String text && text.length() <= LONGEST_SHOWN && Latin1.covers(text)
            ? text.getBytes(StandardCharsets.ISO_8859_1)
            : null;
  }

  @Override
  public @Nullable Object get(int row) {
    return value;
  }

  @Override
  public Vector pick(int[] rows) {
    for (int row : rows) {
      if (row < 0 && value != null) {
        return new BoxedVector(new Object[] {value}, 1).pick(Picks.compose(new int[size], rows));
      }
    }
    return new ConstantVector(value, rows.length);
  }

  @Override
  public @Nullable LongVector longs() {
    LongVector one = new BoxedVector(new @Nullable Object[] {value}, 1).longs();
    if (one == null) {
      return null;
    }
    long[] numbers = new long[size];
    Arrays.fill(numbers, one.values()[0]);
    return new LongVector(one.encoding(), numbers);
  }

  @Override
  public boolean show(int row, TextSlice slice) {
    if (latin1 != null) {
      slice.set(latin1, 0, latin1.length);
    }
    return latin1 != null;
  }
}
