package io.dgcc.bench.paper.protocol;

import io.dgcc.storage.table.Table;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.LongSupplier;

/**
 * Strict two-phase locking with deadlock detection, writing in place.
 *
 * <p>There is no lock manager: a granule's lock is one word, with a bit for each holder and one
 * that says that it is exclusive. A waiter publishes whom it waits for and looks for a cycle; the
 * member of a cycle that holds the fewest locks gives up.
 */
final class Locking extends ControlledRows {
  private static final int EXCLUSIVE = 1 << Protocol.MOST_THREADS;
  private static final int LINE = 16;

  static final class Shared implements Protocol.Arena {
    private final AtomicIntegerArray locks = new AtomicIntegerArray(GRANULES);

    /** A cache line for each thread: those that it waits for, then how many locks it holds. */
    private final AtomicIntegerArray waits = new AtomicIntegerArray(Protocol.MOST_THREADS * LINE);

    @Override
    public ControlledRows join(int worker, Usage usage) {
      return new Locking(worker, usage, this);
    }
  }

  private final AtomicIntegerArray locks;
  private final AtomicIntegerArray waits;
  private final int self;
  private final Granules held = new Granules();

  private Locking(int worker, Usage usage, Shared shared) {
    super(worker, usage);
    locks = shared.locks;
    waits = shared.waits;
    self = 1 << worker;
  }

  @Override
  long readRow(int granule, boolean forUpdate, Table table, int slot, int column) {
    lock(granule, forUpdate);
    return table.rows().cell(slot, column);
  }

  @Override
  void claimRow(int granule, Table table, int slot, int column) {
    lock(granule, true);
  }

  @Override
  void readKeys(int granule, boolean forUpdate) {
    lock(granule, forUpdate);
  }

  @Override
  void writeKeys(int granule) {
    lock(granule, true);
  }

  private void lock(int granule, boolean exclusive) {
    int wanted = exclusive ? self | EXCLUSIVE : self;
    int round = 0;
    try {
      for (int word = locks.get(granule); (word & wanted) != wanted; word = locks.get(granule)) {
        int others = word & ~(self | EXCLUSIVE);
        if (others != 0 && ((word | wanted) & EXCLUSIVE) != 0) {
          round = pause(round);
          waitFor(others);
        } else if (locks.compareAndSet(granule, word, word | wanted)) {
          if ((word & self) == 0) {
            held.add(granule, 0);
          }
          return;
        }
      }
    } finally {
      if (round > 0) {
        waits.set(worker * LINE, 0);
      }
    }
  }

  private void waitFor(int holders) {
    if (waits.get(worker * LINE) != holders) {
      waits.set(worker * LINE + 1, held.size);
      waits.set(worker * LINE, holders);
    }
    // Follows only waiters that have more to lose, so that just one member of a cycle finds it.
    int visited = 0;
    for (int next = holders; next != 0; next &= ~visited) {
      int other = Integer.numberOfTrailingZeros(next);
      if (other == worker) {
        throw new Abort();
      }
      visited |= 1 << other;
      int awaited = waits.get(other * LINE);
      int theirs = waits.get(other * LINE + 1);
      if (theirs > held.size || (theirs == held.size && other < worker)) {
        next |= awaited;
      }
    }
  }

  @Override
  long certify(boolean committing, LongSupplier clock) {
    return clock.getAsLong();
  }

  @Override
  void release(boolean committed) {
    for (int i = 0; i < held.size; i++) {
      int granule = held.granules[i];
      if ((locks.get(granule) & EXCLUSIVE) != 0) {
        locks.setRelease(granule, 0);
      } else {
        locks.getAndAdd(granule, -self);
      }
    }
    held.size = 0;
    commit(); // Nobody can be reading what this transaction replaced.
  }
}
