package io.dgcc.storage.row;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.value.ValueWriter;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a {@link RowStore} as they were at one moment, for reading once while writes go on.
 *
 * <p>Whoever first writes to a <em>block</em>, a few neighbouring rows, copies it here. The copy is
 * published by a compare-and-set and nobody writes the block before one is published, so the copy
 * that wins was made of untouched cells. Blocks are small because the collector stops every thread
 * to move the copies, and scattered writes would soon have copied every page.
 *
 * <p>The reader copies a page as it is, and then lays the blocks over it: a write that it caught
 * had published its block first. From then on the page needs no copies. Heap blocks never change;
 * one that is freed while unread rows refer to it is kept from reuse until {@link #close}.
 */
public final class RowSnapshot implements AutoCloseable {
  private static final int BLOCK_CELLS = 64;
  private static final AtomicReferenceArray<long @Nullable []> READING =
      new AtomicReferenceArray<>(0);
  private static final AtomicReferenceArray<long @Nullable []> DONE = new AtomicReferenceArray<>(0);

  private final RowStore rows;
  private final Heap heap;
  private final long[][] live;
  private final int blockCells;

  /** For each page: null, the copies of its blocks, {@link #READING} or {@link #DONE}. */
  private final AtomicReferenceArray<@Nullable AtomicReferenceArray<long @Nullable []>> copies;

  private final int marker;
  private final LongStack retained = new LongStack();
  private boolean closed;

  RowSnapshot(RowStore rows, Heap heap, long[][] live, int pageCount, int marker) {
    this.rows = rows;
    this.heap = heap;
    this.live = live;
    int rowCells = rows.width() + 1;
    // A page has a power of two of rows too, so it is whole blocks.
    this.blockCells = rowCells * Integer.highestOneBit(Math.max(1, BLOCK_CELLS / rowCells));
    this.copies = new AtomicReferenceArray<>(pageCount);
    this.marker = marker;
  }

  public int pageCount() {
    return copies.length();
  }

  /** Changes a cell in this snapshot alone. Only for the thread that took it, before any write. */
  public void override(int slot, int column, long cell) {
    requireNonNull(preserve(slot))[rows.placeOf(slot, column) % blockCells] = cell;
  }

  /** An array for one thread to pass to {@link #writePage}. */
  public long[] newScratch() {
    return new long[pageCount() == 0 ? 0 : live[0].length];
  }

  /**
   * Writes the values of each row of a page, and runs {@code afterRow} after each row. A page is
   * read once; several threads may read different pages, each into its own {@code cells}.
   */
  public void writePage(int page, long[] cells, ValueWriter out, Runnable afterRow) {
    System.arraycopy(live[page], 0, cells, 0, cells.length);
    VarHandle.loadLoadFence();
    AtomicReferenceArray<long @Nullable []> blocks = copies.get(page);
    for (int block = 0; blocks != null && block < blocks.length(); block++) {
      long[] copy = blocks.get(block);
      if (copy != null) {
        System.arraycopy(copy, 0, cells, block * blockCells, blockCells);
      }
    }
    copies.set(page, READING);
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

  /** Comes before a write to a row. Returns its block's copy, or null if it needs none. */
  long @Nullable [] preserve(int slot) {
    int page = rows.pageOf(slot);
    if (page >= copies.length()) {
      return null;
    }
    if (copies.get(page) == null) {
      copies.compareAndSet(page, null, new AtomicReferenceArray<>(live[page].length / blockCells));
    }
    AtomicReferenceArray<long @Nullable []> blocks = requireNonNull(copies.get(page));
    if (blocks.length() == 0) {
      return null;
    }
    int block = rows.start(slot) / blockCells;
    if (blocks.get(block) == null) {
      int from = block * blockCells;
      blocks.compareAndSet(block, null, Arrays.copyOfRange(live[page], from, from + blockCells));
    }
    return blocks.get(block);
  }

  /** Takes over a freed heap block if it has yet to be read from this snapshot. */
  boolean retains(int slot, int column, long cell) {
    if (!mayRead(slot, column, cell)) {
      return false;
    }
    synchronized (this) {
      if (!closed) {
        retained.push(cell);
      }
      return !closed;
    }
  }

  @SuppressWarnings("ReferenceEquality") // The two marks differ only in identity.
  private boolean mayRead(int slot, int column, long cell) {
    int page = rows.pageOf(slot);
    AtomicReferenceArray<long @Nullable []> blocks =
        page < copies.length() ? copies.get(page) : null;
    if (blocks == null || blocks.length() == 0) {
      return blocks == READING;
    }
    int place = rows.placeOf(slot, column);
    long[] copy = blocks.get(place / blockCells);
    return copy != null && copy[place % blockCells] == cell;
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
