package io.dgcc.storage.version;

import io.dgcc.storage.row.Padded;
import io.dgcc.storage.row.RowStore;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/** One thread's way to write images into the open commit. */
public final class Pen extends Padded {
  private static final long[] NO_CHUNK = {};

  private final Versions versions;
  private final ImageLog log;

  /** Whether other pens may be at the same row. */
  private final boolean shared;

  private long[] chunk = NO_CHUNK;
  private long base;
  private int used;

  Pen(Versions versions, ImageLog log, boolean shared) {
    this.versions = versions;
    this.log = log;
    this.shared = shared;
  }

  public Versions versions() {
    return versions;
  }

  /** Comes before any change to a row that is not held. Only the commit's first takes an image. */
  public void preserve(RowStore rows, int slot) {
    long[] page = rows.page(slot);
    int start = rows.start(slot);
    long head = (long) Heads.WORD.getAcquire(page, start);
    assert !Heads.isHeld(head) : "A batch changes a row that a transaction holds";
    if (head < versions.began()) {
      long changed = write(rows, slot, page, start);
      if (!shared) {
        Heads.WORD.setRelease(page, start, changed);
      } else if (!Heads.WORD.compareAndSet(page, start, head, changed)) {
        // Another worker came first, and the copy may have caught its changes.
        erase(rows);
      }
      VarHandle.storeStoreFence();
    }
  }

  /** Comes before the first cell of a new row. */
  public void begin(RowStore rows, int slot) {
    Heads.WORD.setRelease(rows.page(slot), rows.start(slot), versions.began() + 1);
    VarHandle.storeStoreFence();
  }

  /** Whether the open commit added the row, so that no snapshot can see it. */
  public boolean isNew(RowStore rows, int slot) {
    return Heads.of(rows, slot) == versions.began() + 1;
  }

  /** Appends an image, and returns the head word that leads to it. */
  long write(RowStore rows, int slot, long[] source, int start) {
    int length = ImageLog.IMAGE + 1 + rows.width();
    reserve(length);
    int at = used;
    long[] words = chunk;
    words[at + ImageLog.LENGTH] = length;
    words[at + ImageLog.ROW_ID] = rows.rowId(slot);
    // For a few words this is several times as fast as System.arraycopy.
    for (int i = ImageLog.IMAGE; i < length; i++) {
      words[at + i] = source[start - ImageLog.IMAGE + i];
    }
    used = at + length;
    return 2 * (base + at);
  }

  private void erase(RowStore rows) {
    int end = used;
    used -= ImageLog.IMAGE + 1 + rows.width();
    Arrays.fill(chunk, used, end, 0);
  }

  private void reserve(int words) {
    if (used + words > chunk.length) {
      long[] fresh = log.blank();
      base = log.add(fresh);
      chunk = fresh;
      used = 0;
    }
  }

  /**
   * Whether the pen's chunk is the last one, so that all the others' addresses are below its own.
   */
  boolean isAtEnd() {
    return chunk.length > 0 && base + chunk.length == log.end();
  }

  /** Leaves a word out, and returns the address after it. */
  long skip() {
    reserve(1);
    return base + ++used;
  }

  /** Leaves the rest of the chunk unused. */
  void lift() {
    chunk = NO_CHUNK;
    used = 0;
  }
}
