package io.dgcc.engine.transaction;

import io.dgcc.storage.schema.Sequence;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The values that a statement has drawn from counters. Others have drawn since, so they cannot be
 * given back; when the statement runs again it gets the same ones, and leaves no gap.
 */
final class Draws {
  /** ALTER makes a new counter, which may give the same values again. */
  private final Map<Sequence, Drawn> byCounter = new HashMap<>();

  private static final class Drawn {
    long[] values = new long[4];
    int count;
    int used;
    final Sequence.LastDraw last;
    final @Nullable Long lastBefore;

    Drawn(Sequence.LastDraw last) {
      this.last = last;
      this.lastBefore = last.get();
    }

    void rewind() {
      used = 0;
      last.set(lastBefore);
    }
  }

  long next(Sequence counter, Sequence.LastDraw last, LongSupplier fresh) {
    Drawn drawn = byCounter.computeIfAbsent(counter, absent -> new Drawn(last));
    if (drawn.used == drawn.count) {
      if (drawn.count == drawn.values.length) {
        drawn.values = Arrays.copyOf(drawn.values, 2 * drawn.count);
      }
      drawn.values[drawn.count] = fresh.getAsLong();
      drawn.count++;
    }
    last.set(drawn.values[drawn.used]);
    return drawn.values[drawn.used++];
  }

  /** Starts another attempt at the statement. */
  void rewind() {
    if (!byCounter.isEmpty()) {
      byCounter.values().forEach(Drawn::rewind);
    }
  }

  void clear() {
    byCounter.clear();
  }
}
