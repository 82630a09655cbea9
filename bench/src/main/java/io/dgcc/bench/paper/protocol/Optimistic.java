package io.dgcc.bench.paper.protocol;

import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.table.Table;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongSupplier;

/**
 * Optimistic validation with no central clock. Reads note a granule's version and write nothing
 * shared; updates wait in a buffer. A commit locks its rows in order, checks that what it read has
 * neither changed nor been locked by another, and installs the buffer.
 *
 * <p>Inserts and deletes change the indexes at once, under a key granule's lock. A transaction that
 * holds such a lock never waits for another, so none deadlock. A granule's word is its version
 * above a byte for its holder. Space is freed only between epochs, so a doomed reader reads nothing
 * wild.
 */
final class Optimistic extends ControlledRows {
  private static final long HOLDER = 0xFF;
  private static final long NEXT_VERSION = HOLDER + 1;

  static final class Shared implements Protocol.Arena {
    private final AtomicLongArray words = new AtomicLongArray(GRANULES);

    @Override
    public ControlledRows join(int worker, Usage usage) {
      return new Optimistic(worker, usage, words);
    }
  }

  private record Update(Table table, int slot, int column, long cell) {}

  private final AtomicLongArray words;
  private final long self;
  private final Granules reads = new Granules();
  private final Granules locked = new Granules();
  private final List<Update> updates = new ArrayList<>();
  private final Granules toLock = new Granules();

  /** A bit for each updated granule, modulo 64, which spares most reads a search of the buffer. */
  private long updatedBits;

  private Optimistic(int worker, Usage usage, AtomicLongArray words) {
    super(worker, usage);
    this.words = words;
    self = worker + 1L;
  }

  @Override
  @SuppressWarnings("ReferenceEquality") // A table is its identity.
  long readRow(int granule, boolean forUpdate, Table table, int slot, int column) {
    if ((updatedBits & 1L << granule) != 0) {
      for (int i = updates.size() - 1; i >= 0; i--) {
        Update update = updates.get(i);
        if (update.slot == slot && update.column == column && update.table == table) {
          return update.cell;
        }
      }
    }
    note(granule, true);
    return table.rows().cell(slot, column);
  }

  @Override
  void claimRow(int granule, Table table, int slot, int column) {

    updatedBits |= 1L << granule;
    if (toLock.size == 0 || toLock.granules[toLock.size - 1] != granule) {
      toLock.add(granule, 0);
    }
  }

  @Override
  protected void replace(Table table, int slot, int column, long cell) {
    updates.add(new Update(table, slot, column, cell));
  }

  @Override
  void readKeys(int granule, boolean forUpdate) {
    note(granule, locked.size == 0);
  }

  @Override
  void writeKeys(int granule) {
    lock(granule, locked.size == 0);
  }

  private void note(int granule, boolean mayWait) {
    if (reads.size == 0 || reads.granules[reads.size - 1] != granule) {
      reads.add(granule, awaitFree(granule, mayWait) & ~HOLDER);
    }
  }

  private void lock(int granule, boolean mayWait) {
    for (long word; ((word = awaitFree(granule, mayWait)) & HOLDER) == 0; ) {
      if (guardsKeys(granule) && hasReadOlder(granule, word)) {
        // Going on to a certain failure would keep the others waiting, and then fail them too.
        throw new Abort();
      } else if (words.compareAndSet(granule, word, word | self)) {
        locked.add(granule, word);
        return;
      }
    }
  }

  private boolean hasReadOlder(int granule, long version) {
    for (int i = 0; i < reads.size; i++) {
      if (reads.granules[i] == granule && reads.numbers[i] != version) {
        return true;
      }
    }
    return false;
  }

  private long awaitFree(int granule, boolean mayWait) {
    for (int round = 0; ; round = pause(round)) {
      long word = words.get(granule);
      if (isFree(word)) {
        return word;
      } else if (!mayWait) {
        throw new Abort();
      }
    }
  }

  private boolean isFree(long word) {
    return (word & HOLDER) == 0 || (word & HOLDER) == self;
  }

  @Override
  long certify(boolean committing, LongSupplier clock) {
    if (committing) {
      Arrays.sort(toLock.granules, 0, toLock.size);
      for (int i = 0; i < toLock.size; i++) {
        lock(toLock.granules[i], true);
      }
    }
    long place = clock.getAsLong();
    VarHandle.acquireFence();
    for (int i = 0; i < reads.size; i++) {
      long word = words.get(reads.granules[i]);
      if ((word & ~HOLDER) != reads.numbers[i] || !isFree(word)) {
        return -1;
      }
    }
    return place;
  }

  @Override
  void release(boolean committed) {
    for (int i = 0; i < updates.size(); i++) {
      Update update = updates.get(i);
      if (committed) {
        writeInPlace(update.table, update.slot, update.column, update.cell);
      } else if (RowStore.ownsSpace(update.cell)) {
        update.table.rows().abandon(update.cell);
        update.table.rows().freeCell(update.slot, update.column, update.cell, worker);
      }
    }
    for (int i = 0; i < locked.size; i++) {
      // Someone may have seen an insert or delete even though it was undone.
      boolean seen = committed || guardsKeys(locked.granules[i]);
      words.setRelease(locked.granules[i], locked.numbers[i] + (seen ? NEXT_VERSION : 0));
    }
    updates.clear();
    updatedBits = 0;
    reads.size = 0;
    locked.size = 0;
    toLock.size = 0;
  }
}
