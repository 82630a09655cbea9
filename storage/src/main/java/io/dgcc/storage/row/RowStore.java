package io.dgcc.storage.row;

import static com.google.common.base.Preconditions.checkState;

import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.value.ValueReader;
import io.dgcc.storage.value.ValueWriter;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The rows of one table. A row is a head word and a run of cells in a page, found by its slot
 * number. The head word belongs to the version store.
 *
 * <p>Workers may read and write different cells at once; the dependency graph keeps them off the
 * same one. Slots and heap blocks are freed only while no writer runs, so whatever a running
 * statement or an undo record refers to stays valid. A free slot's cells are all NULL.
 */
public final class RowStore {
  private static final int PAGE_CELLS = 1 << 12;
  private static final int LARGE_PAGES = 32;

  /** The worker of a writer that may run beside any number of others. */
  public static final int ANY_WORKER = Pool.NO_WORKER;

  private static final AtomicInteger IDS = new AtomicInteger();

  private final long id = (long) IDS.incrementAndGet() << Integer.SIZE;
  private final RowCounts counts = new RowCounts();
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
    this.pageShift = 31 - Integer.numberOfLeadingZeros(PAGE_CELLS / (width + 1));
    this.rowMask = (1 << pageShift) - 1;
    this.budget = budget;
    this.workers = workers;
    this.heap = new Heap(budget, workers);
    this.slots =
        new Pool(
            workers, rowBytes(), this::freshSlot, (places, count) -> touchCells(places, count, 0));
  }

  /** An empty store for the same columns. */
  public RowStore blank() {
    return new RowStore(Arrays.asList(types), budget, workers);
  }

  public int width() {
    return width;
  }

  public int rowBytes() {
    return (width + 1) * Long.BYTES;
  }

  /** A number that no other row of any table has. */
  public long rowId(int slot) {
    return id | slot;
  }

  public RowCounts counts() {
    return counts;
  }

  /** The array that holds a row. */
  public long[] page(int slot) {
    return pages[pageOf(slot)];
  }

  /** The pages of all the slots that the caller has met so far, for a loop over many rows. */
  public long[][] pages() {
    return pages;
  }

  /** How many low bits of a slot tell its row within its page. */
  public int pageShift() {
    return pageShift;
  }

  /** The place of a row's head word in its {@link #page}. Its cells follow. */
  public int start(int slot) {
    return (slot & rowMask) * (width + 1);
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
      open.preserve(slot);
    }
    // Whoever sees the cell must see the head word and the heap block that came before it.
    VarHandle.storeStoreFence();
    pages[pageOf(slot)][placeOf(slot, column)] = cell;
  }

  /** Sets a cell, and returns what it held. */
  public long swapCell(int slot, int column, long cell) {
    long old = cell(slot, column);
    setCell(slot, column, cell);
    return old;
  }

  /** Reads both ends of some rows, and a cell between. The result means nothing. */
  public long touchCells(long[] rowSlots, int count, int column) {
    long[][] known = pages;
    long sum = 0;
    for (int i = 0; i < count; i++) {
      long[] page = known[pageOf((int) rowSlots[i])];
      int start = start((int) rowSlots[i]);
      sum += page[start] + page[start + 1 + column] + page[start + width];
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
    return start(slot) + 1 + column;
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

  /** Points a slice at the cell of a text column. Returns false for NULL, and beyond Latin-1. */
  public boolean show(long cell, TextSlice slice) {
    if (isInline(cell)) {
      slice.setInline(cell);
      return true;
    }
    return cell != Cells.NULL && heap.show(cell, slice);
  }

  /** How many slots have ever been used. */
  public synchronized int slotCount() {
    return slotCount;
  }

  /**
   * A value for a reader that holds neither a snapshot nor a key, and may see uncommitted ones. It
   * is null too if the value is very long, or was replaced while it was read.
   */
  public @Nullable Object peek(int slot, int column) {
    long cell = cell(slot, column);
    VarHandle.loadLoadFence();
    if (!Cells.isReference(cell)) {
      return decode(cell, column);
    } else if (Heap.hasOwnPage(cell)) {
      return null;
    }
    ValueWriter copy = new ValueWriter(32);
    heap.copy(cell, copy);
    VarHandle.loadLoadFence();
    return cell(slot, column) == cell ? new ValueReader(copy.bytes(), 0).readValue() : null;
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

  /** A free slot. Here and elsewhere, the worker may be {@link #ANY_WORKER}. */
  public int allocate(int worker) {
    return (int) slots.take(worker);
  }

  /**
   * Notes that a cell which {@link #ownsSpace} is out of its row, and returns that space's size.
   */
  public long abandon(long cell) {
    return heap.abandon(cell);
  }

  /** Gives back the space of an {@link #abandon}ed cell that used to be in this place. */
  public void freeCell(int slot, int column, long cell, int worker) {
    RowSnapshot open = snapshot;
    if (open == null || !open.retains(slot, column, cell)) {
      heap.reuse(cell, worker);
    }
  }

  /** {@link #abandon}s the cells of a row that has gone, and returns the size of all its space. */
  public long abandonRow(int slot) {
    long bytes = rowBytes();
    for (int column = 0; column < width; column++) {
      long cell = cell(slot, column);
      bytes += Cells.isReference(cell) ? heap.abandon(cell) : 0;
    }
    return bytes;
  }

  public void freeRow(int slot, int worker) {
    for (int column = 0; column < width; column++) {
      long cell = cell(slot, column);
      setCell(slot, column, Cells.NULL);
      if (Cells.isReference(cell)) {
        freeCell(slot, column, cell, worker);
      }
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
    return (long) slots.freeCount() * rowBytes() + heap.freeBytes();
  }

  private long pageBytes() {
    return (long) rowBytes() << pageShift;
  }

  private synchronized long freshSlot() {
    if ((slotCount & rowMask) == 0) {
      if (slotCount >= Limits.TABLE_ROWS) {
        throw SqlState.LIMIT_EXCEEDED.error("A table holds at most " + Limits.TABLE_ROWS + " rows");
      }
      budget.request(pageBytes());
      int number = slotCount >>> pageShift;
      long[][] grown = number < pages.length ? pages : Arrays.copyOf(pages, number * 2);
      grown[number] = new long[(width + 1) << pageShift];
      pages = grown;
    }
    return slotCount++;
  }
}
