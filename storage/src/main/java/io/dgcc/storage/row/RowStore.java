package io.dgcc.storage.row;

import static com.google.common.base.Preconditions.checkState;

import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one table. A row is a run of cells in a page, found by its slot number.
 *
 * <p>Workers may read and write different cells at once; the dependency graph keeps them off the
 * same one. Slots and heap blocks are freed only between batches, so whatever a running piece or an
 * undo record refers to stays valid. A free slot's cells are all NULL.
 */
public final class RowStore {
  private static final int PAGE_CELLS = 1 << 12;
  private static final int LARGE_PAGES = 32;

  private final DataType[] types;
  private final int width;
  private final int pageShift;
  private final int rowMask;
  private final MemoryBudget budget;
  private final int workers;
  private final Heap heap;
  private final Pool slots;
  private volatile long[][] pages = new long[4][];
  private int slotCount;
  private volatile @Nullable RowSnapshot snapshot;

  public RowStore(List<DataType> types, MemoryBudget budget, int workers) {
    this.types = types.toArray(new DataType[0]);
    this.width = types.size();
    this.pageShift = 31 - Integer.numberOfLeadingZeros(PAGE_CELLS / width);
    this.rowMask = (1 << pageShift) - 1;
    this.budget = budget;
    this.workers = workers;
    this.heap = new Heap(budget, workers);
    this.slots =
        new Pool(
            workers,
            width * Long.BYTES,
            this::freshSlot,
            (places, count) -> touchCells(places, count, 0, width - 1));
  }

  /** An empty store for the same columns. */
  public RowStore blank() {
    return new RowStore(Arrays.asList(types), budget, workers);
  }

  public int width() {
    return width;
  }

  public DataType type(int column) {
    return types[column];
  }

  public MemoryBudget budget() {
    return budget;
  }

  public @Nullable Object get(int slot, int column) {
    return decode(cell(slot, column), column);
  }

  public long cell(int slot, int column) {
    return pages[pageOf(slot)][placeOf(slot, column)];
  }

  public void setCell(int slot, int column, long cell) {
    RowSnapshot open = snapshot;
    if (open != null) {
      open.preserve(pageOf(slot));
    }
    pages[pageOf(slot)][placeOf(slot, column)] = cell;
  }

  /** Sets a cell, and returns what it held. */
  public long swapCell(int slot, int column, long cell) {
    long old = cell(slot, column);
    setCell(slot, column, cell);
    return old;
  }

  /** Reads the first cell of some rows, and two more. The result means nothing. */
  public long touchCells(long[] rowSlots, int count, int column, int other) {
    long[][] known = pages;
    long sum = 0;
    for (int i = 0; i < count; i++) {
      long[] page = known[pageOf((int) rowSlots[i])];
      int start = placeOf((int) rowSlots[i], 0);
      sum += page[start] + page[start + column] + page[start + other];
    }
    return sum;
  }

  /** Reads the long values that some rows have in a column. The result means nothing. */
  public long touchValues(long[] rowSlots, int count, int column, long[] scratch) {
    int references = 0;
    for (int i = 0; i < count; i++) {
      long cell = cell((int) rowSlots[i], column);
      if (Cells.isReference(cell)) {
        scratch[references++] = cell;
      }
    }
    return heap.touch(scratch, references, 0);
  }

  /** Whether the rows have outgrown a processor's own cache. */
  public boolean isLarge() {
    return pages.length >= LARGE_PAGES;
  }

  int pageOf(int slot) {
    return slot >>> pageShift;
  }

  int placeOf(int slot, int column) {
    return (slot & rowMask) * width + column;
  }

  /**
   * Freezes a view of the rows whose {@code marker} column is not NULL. Nothing may be writing, and
   * the previous snapshot must be closed.
   */
  public synchronized RowSnapshot snapshot(int marker) {
    checkState(snapshot == null, "A table has one snapshot at a time");
    RowSnapshot taken = new RowSnapshot(this, heap, pages, pageCount(), marker);
    snapshot = taken;
    return taken;
  }

  void snapshotClosed() {
    snapshot = null;
  }

  /** Whether the cell holds this integer. False means only that the values must be compared. */
  public boolean holds(int slot, int column, long number) {
    long cell = Cells.ofNumber(number);
    return cell >>> 56 != 0 && cell(slot, column) == cell;
  }

  public long encode(@Nullable Object value, int column, int worker) {
    return Cells.encode(value, types[column], heap, worker);
  }

  public @Nullable Object decode(long cell, int column) {
    return Cells.decode(cell, types[column], heap);
  }

  /** Whether the cell is not NULL and holds its value itself. */
  public static boolean isInline(long cell) {
    return cell >>> 56 != 0;
  }

  /**
   * The cell of an integer, or of a decimal's digits at its column's scale. {@code Long.MIN_VALUE}
   * gives NULL. A number near that has no such cell: the result then {@link #ownsSpace} and must
   * not be stored.
   */
  public static long cellOf(long number) {
    return Cells.ofNumber(number);
  }

  /** The inverse of {@link #cellOf}. */
  public static long numberOf(long cell) {
    return Cells.ofNumber(cell);
  }

  /** Whether the cell owns heap space, which {@link #freeCell} must give back. */
  public static boolean ownsSpace(long cell) {
    return Cells.isReference(cell);
  }

  public int allocate(int worker) {
    return (int) slots.take(worker);
  }

  /** Gives back the space of a cell that used to be in this place. */
  public void freeCell(int slot, int column, long cell, int worker) {
    if (Cells.isReference(cell)) {
      heap.discount(cell);
      RowSnapshot open = snapshot;
      if (open == null || !open.retains(slot, column, cell)) {
        heap.reuse(cell, worker);
      }
    }
  }

  public void freeRow(int slot, int worker) {
    for (int column = 0; column < width; column++) {
      long cell = cell(slot, column);
      setCell(slot, column, Cells.NULL);
      freeCell(slot, column, cell, worker);
    }
    slots.give(slot, worker);
  }

  public synchronized long sizeBytes() {
    return pageCount() * pageBytes() + heap.sizeBytes();
  }

  private int pageCount() {
    return (slotCount + rowMask) >>> pageShift;
  }

  /** The part of {@link #sizeBytes} that was freed and not yet reused. */
  public long freeBytes() {
    return (long) slots.freeCount() * width * Long.BYTES + heap.freeBytes();
  }

  private long pageBytes() {
    return ((long) width << pageShift) * Long.BYTES;
  }

  private synchronized long freshSlot() {
    if ((slotCount & rowMask) == 0) {
      if (slotCount >= Limits.TABLE_ROWS) {
        throw SqlState.LIMIT_EXCEEDED.error("A table holds at most " + Limits.TABLE_ROWS + " rows");
      }
      budget.request(pageBytes());
      int number = slotCount >>> pageShift;
      long[][] grown = number < pages.length ? pages : Arrays.copyOf(pages, number * 2);
      grown[number] = new long[width << pageShift];
      pages = grown;
    }
    return slotCount++;
  }
}
