package io.dgcc.engine.vector;

import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.row.TextSlice;
import org.jspecify.annotations.Nullable;

/** The cells of a text column. They are good for as long as the snapshot that gave them. */
final class TextVector extends Vector {
  static final int INLINE_CHARACTERS = 7;

  final RowStore rows;
  final int column;
  final long[] cells;

  TextVector(RowStore rows, int column, long[] cells, int size) {
    super(size);
    this.rows = rows;
    this.column = column;
    this.cells = cells;
  }

  @Override
  public @Nullable Object get(int row) {
    return rows.decode(cells[row], column);
  }

  @Override
  public boolean isNull(int row) {
    return cells[row] == 0;
  }

  @Override
  public Vector pick(int[] picked) {
    return new TextVector(rows, column, LongVector.gather(cells, picked, 0), picked.length);
  }

  @Override
  public boolean show(int row, TextSlice slice) {
    return rows.show(cells[row], slice);
  }

  /** The rows that equal a constant short enough for a cell, or null unless their cells tell. */
  int @Nullable [] rowsEqualTo(Vector constant, boolean padded) {
    TextSlice wanted = new TextSlice();
    if (!constant.show(0, wanted)) {
      return null;
    } else if (padded) {
      wanted.dropPadding();
    }
    if (wanted.length() > INLINE_CHARACTERS) {
      return null;
    }
    long code = cellOf(wanted);
    int[] found = new int[size];
    int count = 0;
    for (int row = 0; row < size; row++) {
      long cell = cells[row];
      if (padded && RowStore.ownsSpace(cell)) {
        return null;
      }
      long difference = (padded ? withoutPadding(cell) : cell) ^ code;
      found[count] = row;
      count += (int) (~(difference | -difference) >>> 63);
    }
    return Picks.cut(found, count);
  }

  /** The cell of a text of up to {@link #INLINE_CHARACTERS}. */
  static long cellOf(TextSlice text) {
    return text.wordAt(0) | (text.length() + 1L) << 56;
  }

  /** An inline cell, or NULL, without its trailing spaces. */
  static long withoutPadding(long cell) {
    long rest = cell;
    for (int last = (int) (cell >>> 56) - 2;
        last >= 0 && (byte) (rest >>> (Byte.SIZE * last)) == ' ';
        last--) {
      rest -= (1L << 56) + ((long) ' ' << (Byte.SIZE * last));
    }
    return rest;
  }
}
