package io.dgcc.cluster.replica;

import io.dgcc.recovery.disk.Claim;
import io.dgcc.session.Folder;
import io.dgcc.session.Replication;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.value.ValueWriter;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The leader's side of the {@link Receipts}: it lends each folder to one session at a time, and
 * gathers what the next parcel is to change.
 *
 * <p>A session gets a folder only after the last has let go, with all its calls ended, and after a
 * parcel that followed has been applied. So it finds the receipt of every call that has lasted,
 * even if the old socket was still open.
 */
final class Desk {
  private static final long TICK_MILLIS = 1_000;

  // This object's monitor guards these.
  private final Map<Receipts.Key, Lent> lent = new HashMap<>();
  private final ValueWriter waiting = new ValueWriter(64);

  // The proposer's own.
  private final Set<Lent> due = new LinkedHashSet<>();
  private long tickedNanos = System.nanoTime();

  private final class Lent implements Folder {
    final Claim claim;
    final Holder holder;
    volatile long handle;
    List<Sheet> earlier = List.of();

    Lent(Claim claim, Holder holder) {
      this.claim = claim;
      this.holder = holder;
    }

    @Override
    public List<Sheet> takeEarlier() {
      List<Sheet> taken = earlier;
      earlier = List.of();
      return taken;
    }

    @Override
    public void due() {
      due.add(this);
    }

    @Override
    public void leave(boolean forGood) {
      synchronized (Desk.this) {
        if (lent.remove(Receipts.Key.of(claim), this) && handle != 0) {
          Receipts.writeLeave(waiting, handle, forGood);
        }
        Desk.this.notifyAll();
      }
    }
  }

  /**
   * See {@link Replication#claim}.
   *
   * @param afterNextParcel gives the folder as the table has it then
   */
  @Nullable Folder claim(
      Folder.Claim claim,
      Folder.Holder holder,
      Supplier<Receipts.@Nullable Found> afterNextParcel) {
    Lent own = new Lent(claim, holder);
    takeOver(own);
    try {
      Receipts.Found found = afterNextParcel.get();
      if (found == null) {
        return null;
      } else if (found.generation() != claim.generation()) {
        throw superseded();
      }
      own.earlier = found.sheets();
      own.handle = found.handle();
      return own;
    } finally {
      if (own.handle == 0) {
        own.leave(false);
      }
    }
  }

  private synchronized void takeOver(Lent own) {
    Receipts.Key key = Receipts.Key.of(own.claim);
    for (Lent old; (old = lent.putIfAbsent(key, own)) != null; ) {
      if (old.claim.generation() >= own.claim.generation()) {
        throw superseded();
      }
      old.holder.evict();
      try {
        wait();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw SqlState.CONNECTION_BROKEN.error("The server is stopping");
      }
    }
    Receipts.writeOpen(waiting, own.claim);
  }

  private static DbException superseded() {
    return SqlState.CONNECTION_BROKEN.error("The connection has come back another way");
  }

  /** The items for the parcel whose tickets have just been told. */
  ValueWriter takeItems() {
    ValueWriter items = new ValueWriter(64);
    long millis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - tickedNanos);
    if (millis >= TICK_MILLIS) {
      tickedNanos = System.nanoTime();
      Receipts.writeTick(items, millis);
    }
    synchronized (this) {
      items.writeRaw(waiting.bytes(), 0, waiting.length());
      waiting.clear();
    }
    for (Lent folder : due) {
      Receipts.writeAdd(
          items, folder.handle, folder.holder.acknowledged(), folder.holder.takeDue());
    }
    due.clear();
    return items;
  }
}
