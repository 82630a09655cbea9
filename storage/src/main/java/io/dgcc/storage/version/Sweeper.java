package io.dgcc.storage.version;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.row.RowCounts;
import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.value.KeyBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes images and relics out of the log once they are visible. Each goes to the newest pinned
 * stamp that is older than its commit, if that stamp sees it, and else nobody needs it. When a
 * stamp's pins close, what it kept is offered to the next older one in the same way.
 */
final class Sweeper {
  private static final Kept[] NONE = {};
  private static final int LONG_QUEUE = 1 << 14;

  private final Versions versions;
  private final MemoryBudget budget;
  private final long limitBytes;
  private final Snapshot snapshot;
  private final KeyBuffer scratch = new KeyBuffer();
  private final List<RowCounts> counts = new ArrayList<>();
  private long freed;
  private ArrayDeque<Relic> relics = new ArrayDeque<>();
  private OldValues values = new OldValues();
  private OldValues spareValues = new OldValues();

  /** By ascending stamp. An array that was replaced stays good for the readers that have it. */
  private volatile Kept[] kept = NONE;

  // Other threads read these only to decide on a sweep, or to show them.
  private long relicBytes;
  private long keptBytes;

  Sweeper(Versions versions, MemoryBudget budget, long limitBytes) {
    this.versions = versions;
    this.budget = budget;
    this.limitBytes = limitBytes;
    this.snapshot = new Snapshot(versions);
  }

  void add(Relic relic) {
    relics.add(relic);
    relicBytes += relic.sizeBytes;
  }

  void addValue(long began, RowStore rows, int slot, int column, long cell, long bytes) {
    values.add(began, rows, slot, column, cell, bytes);
    relicBytes += Relic.OWN_BYTES + bytes;
  }

  void add(RowCounts changed) {
    counts.add(changed);
  }

  long relicBytes() {
    return relicBytes;
  }

  long keptBytes() {
    return keptBytes;
  }

  long roomBytes() {
    return limitBytes - keptBytes;
  }

  @Nullable Image find(long stamp, RowStore rows, int slot) {
    Kept[] known = kept;
    for (int i = newestUpTo(known, stamp - 1) + 1; i < known.length; i++) {
      Image image = known[i].find(rows, slot);
      if (image != null) {
        // The first change after the stamp is the only one whose image can be the right one.
        return image.head() < stamp ? image : null;
      }
    }
    return null;
  }

  /** The place of the newest that is not after a stamp, or -1. */
  private static int newestUpTo(Kept[] all, long stamp) {
    int low = 0;
    for (int high = all.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (all[middle].stamp <= stamp) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low - 1;
  }

  long sweep(long from, long horizon, int worker) {
    freed = 0;
    long[] stamps = follow(from, horizon, worker);
    if (stamps.length > 0) {
      keepImages(from / 2, horizon / 2);
    }
    versions.log.dropBefore(horizon / 2, stamps.length == 0);
    sweepValues(horizon, worker);
    boolean wasLong = relics.size() > LONG_QUEUE;
    while (!relics.isEmpty() && relics.element().began < horizon) {
      Relic relic = relics.remove();
      relicBytes -= relic.sizeBytes;
      place(relic, worker);
    }
    relics = wasLong ? new ArrayDeque<>(relics) : relics;
    counts.removeIf(changed -> !changed.prune(horizon, stamps));
    measure();
    while (keptBytes > limitBytes && expireOldest(horizon)) {
      follow(horizon, horizon, worker);
      measure();
    }
    snapshot.forget();
    return freed;
  }

  private void sweepValues(long horizon, int worker) {
    OldValues due = values;
    values = spareValues;
    spareValues = due;
    boolean unseen = kept.length == 0;
    due.drainTo(
        (began, rows, slot, column, cell, bytes) -> {
          if (began >= horizon) {
            values.add(began, rows, slot, column, cell, bytes);
            return;
          }
          relicBytes -= Relic.OWN_BYTES + bytes;
          if (unseen) {
            rows.freeCell(slot, column, cell, worker);
            freed++;
          } else {
            Relic relic = new Relic.OfValue(rows, slot, column, cell, bytes);
            relic.began = began;
            place(relic, worker);
          }
        });
  }

  /**
   * Gives each pinned stamp before the horizon a {@link Kept}, and no other. Returns those stamps.
   */
  private long[] follow(long swept, long horizon, int worker) {
    long[] stamps = pinnedBefore(swept, horizon);
    Kept[] old = kept;
    if (stamps.length == 0 && old.length == 0) {
      return stamps;
    }
    Kept[] next = new Kept[stamps.length];
    for (int i = 0; i < next.length; i++) {
      int place = newestUpTo(old, stamps[i]);
      next[i] = place >= 0 && old[place].stamp == stamps[i] ? old[place] : new Kept(stamps[i]);
    }
    List<Kept> closed = new ArrayList<>();
    for (Kept each : old) {
      int older = newestUpTo(next, each.stamp);
      if (older < 0 || next[older].stamp != each.stamp) {
        closed.add(each);
        if (older >= 0) {
          each.passImagesTo(next[older]);
        }
      }
    }
    kept = next;
    closed.forEach(each -> each.relics.forEach(relic -> place(relic, worker)));
    return stamps;
  }

  /**
   * A stamp that was swept with nothing kept for it is that of a reader which is about to try again
   * or fail. It sees no image, so it would hide what older stamps need.
   */
  private long[] pinnedBefore(long swept, long horizon) {
    synchronized (versions.pins) {
      versions.pins.removeIf(Pin::unlist);
      return versions.pins.isEmpty()
          ? new long[0]
          : versions.pins.stream()
              .mapToLong(Pin::needed)
              .filter(stamp -> stamp < horizon && (stamp >= swept || isKept(stamp)))
              .sorted()
              .distinct()
              .toArray();
    }
  }

  private boolean isKept(long stamp) {
    int place = newestUpTo(kept, stamp);
    return place >= 0 && kept[place].stamp == stamp;
  }

  private void keepImages(long from, long to) {
    Kept[] all = kept;
    int newest = -1;
    for (long address = Math.max(from, all[0].stamp / 2); address < to; ) {
      long[] chunk = requireNonNull(versions.log.chunkAt(address));
      long base = address - ImageLog.placeOf(address);
      int at = ImageLog.placeOf(address);
      for (int end = (int) Math.min(chunk.length, to - base); at < end; ) {
        int length = (int) chunk[at + ImageLog.LENGTH];
        if (length > 0) {
          while (newest + 1 < all.length && all[newest + 1].stamp <= 2 * (base + at)) {
            newest++;
          }
          all[newest].offer(chunk, at);
        }
        at += Math.max(1, length);
      }
      address = base + at;
    }
  }

  /** Keeps a relic for the newest stamp that is older than its commit, or frees it. */
  private void place(Relic relic, int worker) {
    Kept[] all = kept;
    int newest = newestUpTo(all, relic.began);
    if (newest >= 0) {
      snapshot.at(all[newest].stamp, null);
      if (relic.isSeenBy(snapshot, scratch) && all[newest].relics.add(relic)) {
        all[newest].relicBytes += relic.sizeBytes;
        return;
      }
    }
    relic.free(worker, scratch);
    freed++;
  }

  private void measure() {
    long lent = 0;
    long total = 0;
    for (Kept each : kept) {
      lent += each.relicBytes;
      total += each.sizeBytes();
    }
    keptBytes = total;
    budget.lend(lent);
  }

  /** Returns false if no reader is left to stop, or one that was told to has not stopped yet. */
  private boolean expireOldest(long horizon) {
    long oldest = horizon;
    synchronized (versions.pins) {
      for (Pin pin : versions.pins) {
        long stamp = pin.expirable();
        if (pin.isStopping()) {
          return false;
        }
        oldest = stamp < 0 ? oldest : Math.min(oldest, stamp);
      }
    }
    if (oldest < horizon) {
      versions.expire(oldest);
    }
    return oldest < horizon;
  }
}
