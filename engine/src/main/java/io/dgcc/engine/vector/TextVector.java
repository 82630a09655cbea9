package io.dgcc.engine.vector;

import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.row.TextSlice;
import org.jspecify.annotations.Nullable;

/** The cells of a text column. They are good for as long as the snapshot that gave them. */
final class TextVector extends Vector {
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
}
