package io.dgcc.engine.query;

import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.vector.Picks;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The slots and values of a frame that make up a row, so that the row can be set aside. */
public final class RowShape {
  public static final RowShape NOTHING = new RowShape(List.of(), List.of());

  final int[] slots;
  final int[] places;

  public RowShape(Collection<Integer> slots, Collection<Integer> places) {
    this.slots = Ints.toArray(slots);
    this.places = Ints.toArray(places);
  }

  public static RowShape ofSlot(int slot) {
    return new RowShape(List.of(slot), List.of());
  }

  public static RowShape ofPlaces(int first, int count) {
    return new RowShape(List.of(), Ints.asList(Picks.range(first, first + count)));
  }

  /** This and all that some operators fill, or null if that of one is not known. */
  public @Nullable RowShape with(List<Operator> operators) {
    Set<Integer> allSlots = new TreeSet<>(Ints.asList(slots));
    Set<Integer> allPlaces = new TreeSet<>(Ints.asList(places));
    for (Operator operator : operators) {
      RowShape filled = operator.fills();
      if (filled == null) {
        return null;
      }
      allSlots.addAll(Ints.asList(filled.slots));
      allPlaces.addAll(Ints.asList(filled.places));
    }
    return new RowShape(allSlots, allPlaces);
  }

  /**
   * This, for an operator whose input's rows are not part of its own; null if that is not known.
   */
  public @Nullable RowShape insteadOf(Operator input) {
    return input.fills() == null ? null : this;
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
