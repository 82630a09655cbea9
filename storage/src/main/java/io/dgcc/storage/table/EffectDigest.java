package io.dgcc.storage.table;

import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.value.ValueHash;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/**
 * The hash of one change, from names and values alone. Logs hold sums of these, so changing it, or
 * {@link ValueHash}, needs a new semantics version.
 */
final class EffectDigest {
  /** The column of a change that deletes its row. */
  static final int DELETED = -1;

  private EffectDigest() {}

  static long ofRow(Table table, int slot) {
    Index key = table.primary();
    return ValueHash.extend(table.spec().name().name().hashCode(), key.hash(slot, key.width()));
  }

  static long ofChange(long row, int column, long value) {
    return ValueHash.extend(row + column, value);
  }

  /**
   * Since {@link Semantics#V2}, the hash of a change from one small exact number to another. It is
   * linear, so additions have the same digest in any order, and whether or not they are summed
   * first.
   */
  static long ofDifference(long row, int column, long difference) {
    return (ofChange(row, column, 0) | 1) * difference;
  }

  /** What {@link #of} gives for the value of a cell of {@link RowStore#cellOf}. */
  static long ofNumber(long cell, DataType type) {
    if (!RowStore.isInline(cell)) {
      return of(null);
    }
    long number = RowStore.numberOf(cell);
    return type.kind() == TypeKind.DECIMAL ? number * 31 + type.scale() : number;
  }

  /** Unlike a key, a value need not hash as its equals do, which allows quicker ways. */
  static long of(@Nullable Object value) {
    if (value instanceof String text) {
      return text.hashCode();
    } else if (value instanceof BigDecimal number) {
      return number.scaleByPowerOfTen(number.scale()).longValue() * 31 + number.scale();
    }
    return ValueHash.of(value, TypeKind.VARCHAR);
  }
}
