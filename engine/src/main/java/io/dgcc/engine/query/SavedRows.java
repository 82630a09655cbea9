package io.dgcc.engine.query;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.VectorBuilder;
import java.util.Arrays;

/**
 * Rows of one shape that are set aside, numbered from 0. Once none is added, any thread may read.
 */
public final class SavedRows {
  private final RowShape shape;
  private final int[][] slots;
  private final VectorBuilder[] values;
  private int size;
  private int room;

  public SavedRows(RowShape shape) {
    this.shape = shape;
    slots = new int[shape.slots.length][0];
    values = new VectorBuilder[shape.places.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = new VectorBuilder();
    }
  }

  public int size() {
    return size;
  }

  public long sizeBytes() {
    long bytes = (long) Integer.BYTES * room * slots.length;
    for (VectorBuilder column : values) {
      bytes += column.sizeBytes();
    }
    return bytes;
  }

  private void reserve(int more) {
    if (size + more > room) {
      room = Math.max(size + more, 2 * size + 4);
      for (int i = 0; i < slots.length; i++) {
        slots[i] = Arrays.copyOf(slots[i], room);
      }
    }
  }

  /** Adds the row that the frame stands on. */
  public void save(Frame frame) {
    reserve(1);
    for (int i = 0; i < slots.length; i++) {
      slots[i][size] = frame.slots[shape.slots[i]];
    }
    for (int i = 0; i < values.length; i++) {
      values[i].addValue(frame.values[shape.places[i]]);
    }
    size++;
  }

  public void save(RowBatch batch, Frame frame) {
    reserve(batch.size());
    for (int i = 0; i < slots.length; i++) {
      System.arraycopy(batch.slot(shape.slots[i], frame), 0, slots[i], size, batch.size());
    }
    for (int i = 0; i < values.length; i++) {
      values[i].add(batch.value(shape.places[i], frame));
    }
    size += batch.size();
  }

  public void restore(Frame frame, int row) {
    for (int i = 0; i < slots.length; i++) {
      frame.slots[shape.slots[i]] = slots[i][row];
    }
    for (int i = 0; i < values.length; i++) {
      frame.values[shape.places[i]] = values[i].build().get(row);
    }
  }

  /** A batch with one of these rows beside each of its own; -1 is the row of nulls. */
  public RowBatch restore(RowBatch batch, int[] rows) {
    RowBatch joined = batch;
    for (int i = 0; i < slots.length; i++) {
      joined = joined.withSlot(shape.slots[i], Picks.compose(slots[i], rows));
    }
    for (int i = 0; i < values.length; i++) {
      joined = joined.withValue(shape.places[i], values[i].build().pick(rows));
    }
    return joined;
  }
}
