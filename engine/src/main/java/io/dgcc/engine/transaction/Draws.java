package io.dgcc.engine.transaction;

import io.dgcc.storage.schema.Sequence;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * The values that a statement has drawn from counters. Others have drawn since, so they cannot be
 * given back; when the statement runs again it gets the same ones, and leaves no gap.
 */
final class Draws {
  private final Map<Long, Drawn> byCounter = new HashMap<>();

  private static final class Drawn {
    long[] values = new long[4];
    int count;
    int used;
  }

  long next(Sequence counter, LongSupplier fresh) {
    Drawn drawn = byCounter.computeIfAbsent(counter.conflictId(), id -> new Drawn());
    if (drawn.used == drawn.count) {
      if (drawn.count == drawn.values.length) {
        drawn.values = Arrays.copyOf(drawn.values, 2 * drawn.count);
      }
      drawn.values[drawn.count] = fresh.getAsLong();
      drawn.count++;
    }
    return drawn.values[drawn.used++];
  }

  /** Starts another attempt at the statement. */
  void rewind() {
    if (!byCounter.isEmpty()) {
      byCounter.values().forEach(drawn -> drawn.used = 0);
    }
  }

  void clear() {
    byCounter.clear();
  }
}
