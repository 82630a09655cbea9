package io.dgcc.engine.vector;

import org.jspecify.annotations.Nullable;

/** Collects rows of values, a vector for each column. */
public final class RowBuffer {
  private final VectorBuilder[] columns;
  private int size;

  public RowBuffer(int width) {
    columns = new VectorBuilder[width];
    for (int i = 0; i < width; i++) {
      columns[i] = new VectorBuilder();
    }
  }

  public int size() {
    return size;
  }

  public void add(Vector[] values, int rows) {
    for (int i = 0; i < columns.length; i++) {
      columns[i].add(values[i]);
    }
    size += rows;
  }

  public void addRow(@Nullable Object[] values) {
    for (int i = 0; i < columns.length; i++) {
      columns[i].addValue(values[i]);
    }
    size++;
  }

  public long sizeBytes() {
    long bytes = 0;
    for (VectorBuilder column : columns) {
      bytes += column.sizeBytes();
    }
    return bytes;
  }

  /** The rows so far. */
  public Vector[] build() {
    Vector[] built = new Vector[columns.length];
    for (int i = 0; i < built.length; i++) {
      built[i] = columns[i].build();
    }
    return built;
  }
}
