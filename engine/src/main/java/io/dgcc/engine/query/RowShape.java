package io.dgcc.engine.query;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Frame;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The slots and values of a frame that make up a row, so that the row can be set aside. */
public final class RowShape {
  private final int[] slots;
  private final int[] places;

  public RowShape(Collection<Integer> slots, Collection<Integer> places) {
    this.slots = Ints.toArray(slots);
    this.places = Ints.toArray(places);
  }

  public @Nullable Object[] save(Frame frame) {
    @Nullable Object[] row = new Object[slots.length + places.length];
    for (int i = 0; i < slots.length; i++) {
      row[i] = frame.slots[slots[i]];
    }
    for (int i = 0; i < places.length; i++) {
      row[slots.length + i] = frame.values[places[i]];
    }
    return row;
  }

  public void restore(Frame frame, @Nullable Object[] row) {
    for (int i = 0; i < slots.length; i++) {
      frame.slots[slots[i]] = (Integer) requireNonNull(row[i]);
    }
    for (int i = 0; i < places.length; i++) {
      frame.values[places[i]] = row[slots.length + i];
    }
  }

  /** Stands on the row of nulls. */
  public void clear(Frame frame) {
    for (int slot : slots) {
      frame.slots[slot] = -1;
    }
    for (int place : places) {
      frame.values[place] = null;
    }
  }
}
