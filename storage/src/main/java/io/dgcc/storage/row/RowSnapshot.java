package io.dgcc.storage.row;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.value.ValueWriter;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a {@link RowStore} as they were at one moment, for reading once while writes go on.
 *
 * <p>Whoever first touches a page, writer or reader, copies it here. The copy is published by a
 * compare-and-set and nobody writes the page before one is published, so the copy that wins was
 * made of untouched cells. A page that has been read lets go of its copy. Heap blocks never change;
 * one that is freed while an unread copy refers to it is kept from reuse until {@link #close}.
 */
public final class RowSnapshot implements AutoCloseable {
  private static final long[] DONE = {};

  private final RowStore rows;
  private final Heap heap;
  private final long[][] live;
  private final AtomicReferenceArray<long @Nullable []> copies;
  private final int marker;
  private final LongStack retained = new LongStack();
  private boolean closed;

  RowSnapshot(RowStore rows, Heap heap, long[][] live, int pageCount, int marker) {
    this.rows = rows;
    this.heap = heap;
    this.live = live;
    this.copies = new AtomicReferenceArray<>(pageCount);
    this.marker = marker;
  }

  public int pageCount() {
    return copies.length();
  }

  /** Changes a cell in this snapshot alone. Only for the thread that took it, before any write. */
  public void override(int slot, int column, long cell) {
    copyOf(rows.pageOf(slot))[rows.placeOf(slot, column)] = cell;
  }

  /**
   * Writes the values of each row of a page, and runs {@code afterRow} after each row. A page is
   * read once; several threads may read different pages.
   */
  public void writePage(int page, ValueWriter out, Runnable afterRow) {
    long[] cells = copyOf(page);
    int width = rows.width();
    for (int start = 1; start < cells.length; start += width + 1) {
      if (cells[start + marker] == Cells.NULL) {
        continue;
      }
      for (int column = 0; column < width; column++) {
        long cell = cells[start + column];
        if (Cells.isReference(cell)) {
          heap.copy(cell, out);
        } else {
          out.writeValue(rows.decode(cell, column));
        }
      }
      afterRow.run();
    }
    copies.set(page, DONE);
  }

  void preserve(int page) {
    if (page < copies.length() && copies.get(page) == null) {
      copies.compareAndSet(page, null, live[page].clone());
    }
  }

  private long[] copyOf(int page) {
    preserve(page);
    return requireNonNull(copies.get(page));
  }

  /** Takes over a freed heap block if it has yet to be read from this snapshot. */
  boolean retains(int slot, int column, long cell) {
    int page = rows.pageOf(slot);
    long[] copy = page < copies.length() ? copies.get(page) : null;
    if (copy == null || copy.length == 0 || copy[rows.placeOf(slot, column)] != cell) {
      return false;
    }
    synchronized (this) {
      if (!closed) {
        retained.push(cell);
      }
      return !closed;
    }
  }

  /** Ends the snapshot, from any thread, once nothing reads it. */
  @Override
  public void close() {
    synchronized (this) {
      if (closed) {
        return;
      }
      closed = true;
    }
    rows.snapshotClosed();
    while (retained.size() > 0) {
      heap.reuse(retained.pop(), Pool.NO_WORKER);
    }
  }
}
