package io.dgcc.engine.expr;

import io.dgcc.storage.row.Padded;
import io.dgcc.storage.schema.Sequence;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * The counters that one thread has moved since they were last settled; some perhaps more than once.
 * It is filled and emptied for every call, so it allocates nothing and seldom stores a reference.
 */
public final class MovedCounters extends Padded {
  private static final int SEARCHED = 8;

  private Sequence[] counters = {};
  private int size;

  public void add(Sequence counter) {
    for (int i = Math.max(0, size - SEARCHED); i < size; i++) {
      if (counters[i].equals(counter)) {
        return;
      }
    }
    if (size == counters.length) {
      counters = Arrays.copyOf(counters, 2 * size + 2);
    }
    if (!counter.equals(counters[size])) {
      counters[size] = counter;
    }
    size++;
  }

  /** Gives each to an action, and forgets them. */
  public void drain(Consumer<Sequence> action) {
    for (int i = 0; i < size; i++) {
      action.accept(counters[i]);
    }
    clear();
  }

  public void clear() {
    size = 0;
    if (counters.length > 2 * SEARCHED) {
      counters = new Sequence[0];
    }
  }
}
