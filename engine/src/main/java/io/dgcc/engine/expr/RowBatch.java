package io.dgcc.engine.expr;

import com.google.common.primitives.Ints;
import io.dgcc.engine.vector.ConstantVector;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.Vector;
import java.util.Arrays;

/**
 * Many rows at once: for some slots and places of a frame, what each row has there. Everything else
 * is the same for all the rows, and is in the frame. A batch is never empty and never changes.
 */
public final class RowBatch {
  /** Enough to spread the cost of each step, and few enough that their cells stay in the cache. */
  public static final int MOST_ROWS = 1_024;

  /** The one row that the frame stands on. */
  public static final RowBatch ONE =
      new RowBatch(1, new int[0], new int[0][], new int[0], new Vector[0]);

  private final int size;

  /**
   * The frame's slots; a negative one stands for the rows' numbers in a {@link #numbered} batch.
   */
  private final int[] slots;

  private final int[][] slotRows;
  private final int[] places;
  private final Vector[] values;

  private RowBatch(int size, int[] slots, int[][] slotRows, int[] places, Vector[] values) {
    assert size > 0;
    this.size = size;
    this.slots = slots;
    this.slotRows = slotRows;
    this.places = places;
    this.values = values;
  }

  public int size() {
    return size;
  }

  /** The rows of a table that a slot stands on. */
  public int[] slot(int slot, Frame frame) {
    int at = Ints.indexOf(slots, slot);
    return at < 0 ? Picks.repeat(frame.slots[slot], size) : slotRows[at];
  }

  public boolean variesIn(int slot) {
    return Ints.contains(slots, slot);
  }

  public Vector value(int place, Frame frame) {
    int at = Ints.indexOf(places, place);
    return at < 0 ? new ConstantVector(frame.values[place], size) : values[at];
  }

  /** Has the frame stand on a row. */
  public void load(int row, Frame frame) {
    for (int i = 0; i < slots.length; i++) {
      if (slots[i] >= 0) {
        frame.slots[slots[i]] = slotRows[i][row];
      }
    }
    for (int i = 0; i < places.length; i++) {
      frame.values[places[i]] = values[i].get(row);
    }
  }

  /** Some of the rows, in any order and as often as they are named. */
  public RowBatch pick(int[] rows) {
    int[][] picked = new int[slots.length][];
    for (int i = 0; i < picked.length; i++) {
      picked[i] = Picks.compose(slotRows[i], rows);
    }
    return new RowBatch(rows.length, slots, picked, places, Vector.pickEach(values, rows));
  }

  /** {@link #pick}, of distinct rows in order. */
  public RowBatch keep(int[] rows) {
    return rows.length == size ? this : pick(rows);
  }

  public RowBatch withSlot(int slot, int[] rows) {
    int at = Ints.indexOf(slots, slot);
    int[] names = at < 0 ? appended(slots, slot) : slots;
    int[][] all = Arrays.copyOf(slotRows, names.length);
    all[at < 0 ? slots.length : at] = rows;
    return new RowBatch(size, names, all, places, values);
  }

  public RowBatch withValue(int place, Vector vector) {
    int at = Ints.indexOf(places, place);
    int[] names = at < 0 ? appended(places, place) : places;
    Vector[] all = Arrays.copyOf(values, names.length);
    all[at < 0 ? places.length : at] = vector;
    return new RowBatch(size, slots, slotRows, names, all);
  }

  /** The rows with these values from a place on. */
  public RowBatch withValues(int place, Vector[] vectors) {
    RowBatch batch = this;
    for (int i = 0; i < vectors.length; i++) {
      batch = batch.withValue(place + i, vectors[i]);
    }
    return batch;
  }

  private static int[] appended(int[] names, int name) {
    int[] longer = Arrays.copyOf(names, names.length + 1);
    longer[names.length] = name;
    return longer;
  }

  /** The same rows, marked so that {@link #originsOf} knows those that come of them. */
  public RowBatch numbered() {
    return withSlot(-1 - slots.length, Picks.range(0, size));
  }

  /** For each row that came of {@link #numbered}, which row of this batch it came of. */
  public int[] originsOf(RowBatch later) {
    return later.slotRows[slots.length];
  }
}
