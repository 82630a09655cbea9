package io.dgcc.storage.index;

import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.value.KeyBuffer;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The entries that have left an index and that a snapshot may still need. Only snapshots and
 * transactions look here, so the index itself holds nothing dead. A writer buries an entry before
 * it removes it.
 *
 * <p>A key here is the entry's, then eight bytes of a serial number that start with a zero.
 */
public final class Graveyard {
  static final int SUFFIX_BYTES = Long.BYTES;

  private final AtomicLong serials = new AtomicLong();
  private final AtomicInteger entries = new AtomicInteger();
  private volatile @Nullable BTree tree;

  /** Adds an entry, and returns the name under which to {@link #remove} it. */
  public byte[] bury(KeyBuffer key, int slot) {
    int length = key.length();
    key.putFixed(serials.incrementAndGet());
    byte[] name = Arrays.copyOf(key.bytes(), key.length());
    made().add(key, slot);
    entries.incrementAndGet();
    key.truncate(length);
    return name;
  }

  private BTree made() {
    BTree known = tree;
    if (known != null) {
      return known;
    }
    synchronized (this) {
      // The version store counts these bytes.
      known = Objects.requireNonNullElseGet(tree, () -> new BTree(new MemoryBudget()));
      tree = known;
      return known;
    }
  }

  public void remove(byte[] name, KeyBuffer scratch) {
    scratch.set(name, 0, name.length);
    made().remove(scratch);
    entries.decrementAndGet();
  }

  /** Whether a name is that of an entry with this key. */
  public static boolean isNameOf(byte[] name, KeyBuffer key) {
    return Arrays.equals(name, 0, name.length - SUFFIX_BYTES, key.bytes(), 0, key.length());
  }

  public boolean isEmpty() {
    return entries.get() == 0;
  }

  /** The entries whose keys are in a range. The cursor takes over both buffers. */
  public Cursor range(KeyBuffer low, KeyBuffer high, boolean backwards) {
    return new Cursor(made(), low, high, backwards);
  }
}
