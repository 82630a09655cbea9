package io.dgcc.engine.vector;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.row.TextSlice;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import org.jspecify.annotations.Nullable;

/** One value for each row of a batch. */
public abstract sealed class Vector
    permits LongVector, TextVector, BoxedVector, ConstantVector, BytesVector, MixedVector {
  final int size;

  Vector(int size) {
    this.size = size;
  }

  public final int size() {
    return size;
  }

  /** The object that evaluation of this one row gives. */
  public abstract @Nullable Object get(int row);

  public boolean isNull(int row) {
    return get(row) == null;
  }

  /** The values of some rows, and NULL for a row of -1. */
  public abstract Vector pick(int[] rows);

  /** The same values unboxed, or null unless one encoding holds them all. */
  public @Nullable LongVector longs() {
    return null;
  }

  /** Points a slice at a value, or returns false if that is not at hand as Latin-1 bytes. */
  public boolean show(int row, TextSlice slice) {
    return false;
  }

  /** The values of a condition: 1, 0 or {@link LongVector#NULL}. */
  public final long[] truths() {
    return requireNonNull(longs()).values();
  }

  /** The cells of a column as its values. It takes over the array. */
  public static Vector ofCells(RowStore rows, int column, long[] cells) {
    DataType type = rows.type(column);
    if (type.kind().isText()) {
      return new TextVector(rows, column, cells, cells.length);
    }
    Encoding encoding = Encoding.ofColumn(type);
    if (encoding == null || !toNumbers(cells)) {
      return BoxedVector.of(cells.length, row -> rows.decode(cells[row], column));
    }

    for (int row = 0; encoding.isApproximate() && row < cells.length; row++) {
      if (cells[row] != LongVector.NULL) {
        cells[row] =
            Encoding.ofDouble(
                type.kind() == TypeKind.REAL
                    ? Float.intBitsToFloat((int) cells[row])
                    : Double.longBitsToDouble(cells[row]));
      }
    }
    return new LongVector(encoding, cells);
  }

  /** Turns cells into their numbers, unless one is not in its cell. */
  private static boolean toNumbers(long[] cells) {
    long references = 0;
    for (int row = 0; row < cells.length; row++) {
      // With no branch: the sign is set if the top byte is zero, and the rest is not.
      references |= ((cells[row] >>> 56) - 1) & -cells[row];
      cells[row] = RowStore.numberOf(cells[row]);
    }
    for (int row = 0; references < 0 && row < cells.length; row++) {
      cells[row] = RowStore.cellOf(cells[row]);
    }
    return references >= 0;
  }

  public static Vector[] pickEach(Vector[] vectors, int[] rows) {
    Vector[] picked = new Vector[vectors.length];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = vectors[i].pick(rows);
    }
    return picked;
  }

  /** One row of some vectors. */
  public static @Nullable Object[] row(Vector[] vectors, int row) {
    @Nullable Object[] values = new Object[vectors.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = vectors[i].get(row);
    }
    return values;
  }
}
