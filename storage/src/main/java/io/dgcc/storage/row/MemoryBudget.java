package io.dgcc.storage.row;

import io.dgcc.storage.error.SqlState;
import java.util.concurrent.atomic.AtomicLong;

/** Counts the bytes that one database's rows and indexes take, against its limit. */
public final class MemoryBudget {
  private final AtomicLong usedBytes = new AtomicLong();
  private volatile long limitBytes = Long.MAX_VALUE;

  private volatile long lentBytes;

  /** Says how much of what is used only old snapshots need. That is held against no writer. */
  public void lend(long bytes) {
    lentBytes = bytes;
  }

  /** Whether space that is freed should be reused without delay. */
  public boolean isTight() {
    return usedBytes.get() > limitBytes - (limitBytes >> 3);
  }

  public long usedBytes() {
    return usedBytes.get();
  }

  /** What rows and indexes leave of the heap, whatever the limit. */
  public long spareHeapBytes() {
    return Runtime.getRuntime().maxMemory() - usedBytes.get();
  }

  public long limitBytes() {
    return limitBytes;
  }

  public void limit(long bytes) {
    limitBytes = bytes;
  }

  /** Counts bytes that cannot be refused, or gives bytes back. */
  public void add(long bytes) {
    usedBytes.addAndGet(bytes);
  }

  /** Starts again from a fresh count, after a table or an index was left half built. */
  public void recount(long bytes) {
    usedBytes.set(bytes);
  }

  void request(long bytes) {
    if (usedBytes.get() - lentBytes + bytes > limitBytes) {
      throw SqlState.MEMORY_LIMIT.error(
          "The database has reached its memory limit of "
              + limitBytes
              + " bytes; delete rows, or raise maxMemory and the JVM's heap");
    }
    add(bytes);
  }
}
