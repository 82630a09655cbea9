package io.dgcc.storage.version;

import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.row.RowStore;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The images of the rows that one open transaction holds. A row is held by pointing its head word
 * here, so the head word is the row's lock. When the rows are let go, by a commit or a rollback
 * alike, their images move into the log: a head word never goes back to an earlier value, and so a
 * reader that sees the same one twice knows that nothing happened between.
 *
 * <p>A record is the columns that are held; the number of the row's table in {@code stores}, over
 * the slot; a count that is odd while an undo could bring back a version of the row between the
 * committed one and the newest; and the {@link Image}, which for a new row is only a head of {@code
 * NO_IMAGE}. The transaction's thread writes, and any thread may read.
 *
 * <p>Records lie in chunks, which go as their rows are let go, so that a large commit needs no more
 * memory for the log than it frees here. Where a row would be, a negative number skips so many
 * words.
 */
public final class Draft {
  private static final int COLUMNS = 0;
  private static final int ROW = 1;
  private static final int DOUBT = 2;
  private static final int IMAGE = 3;
  private static final long NO_IMAGE = -1;
  private static final int FIRST_WORDS = 128;
  private static final int CHUNK_WORDS = 1 << 12;
  private static final long[] SKIPPED = {0, -CHUNK_WORDS};

  private final Object owner;
  private final List<RowStore> stores = new ArrayList<>();

  /** Pairs of a record and the columns that it had before the running statement. */
  private long[] widened = new long[8];

  private int widenedSize;

  /** The records that are in doubt only until the running statement ends. */
  private int[] doubted = new int[8];

  private int doubtedSize;

  /** The {@link #mark} of the latest savepoint. */
  private int savepointMark;

  private volatile long[][] chunks = {new long[FIRST_WORDS]};
  private int size;
  private int statementStart;

  /** The offset of the first record. It never goes back, so that no head word is used twice. */
  private long base;

  /** The draft's place among those of its store, or -1. */
  int id = -1;

  public Draft(Object owner) {
    this.owner = owner;
  }

  public Object owner() {
    return owner;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  /** Whether a head word points here. */
  public boolean holds(long head) {
    return Heads.isHeld(head) && Heads.draftOf(head) == id;
  }

  /** Takes a row that has this committed head, or returns false if it no longer has. */
  public boolean tryHold(RowStore rows, int slot, long head, long columns) {
    int at = append(rows, slot, columns, 1 + rows.width());
    long[] page = rows.page(slot);
    long[] words = chunkOf(at);
    for (int i = 0, from = rows.start(slot), to = within(at) + IMAGE; i <= rows.width(); i++) {
      words[to + i] = page[from + i];
    }
    if (Heads.WORD.compareAndSet(page, rows.start(slot), head, Heads.held(id, base + at))) {
      return true;
    }
    size = at;
    return false;
  }

  /** Takes a free slot, before the first cell of a new row. */
  public void holdNew(RowStore rows, int slot) {
    int at = append(rows, slot, -1, 1);
    set(at + IMAGE, NO_IMAGE);
    Heads.WORD.setRelease(rows.page(slot), rows.start(slot), Heads.held(id, base + at));
    VarHandle.storeStoreFence();
  }

  private int append(RowStore rows, int slot, long columns, int imageWords) {
    assert id >= 0 : "The draft is not listed";
    // There is always room for a skip after a record.
    int needed = IMAGE + imageWords + SKIPPED.length;
    if (within(size) + needed > chunkOf(size).length) {
      grow(needed, rows.budget());
    }
    int at = size;
    int store = stores.lastIndexOf(rows);
    if (store < 0) {
      store = stores.size();
      stores.add(rows);
    }
    long[] words = chunkOf(at);
    words[within(at) + COLUMNS] = columns;
    words[within(at) + DOUBT] = 0;
    words[within(at) + ROW] = (long) store << Integer.SIZE | slot;
    size = at + IMAGE + imageWords;
    return at;
  }

  private void grow(int needed, MemoryBudget budget) {
    if (size + needed <= CHUNK_WORDS) {
      chunks = new long[][] {Arrays.copyOf(chunks[0], Math.min(2 * (size + needed), CHUNK_WORDS))};
      return;
    }
    if (size > Math.min(budget.spareHeapBytes() / 5 * 3 / Long.BYTES, 1 << 30)) {
      throw SqlState.MEMORY_LIMIT.error(
          "There is no memory to keep the old versions of more rows; commit in smaller steps");
    }
    int next = size / CHUNK_WORDS + 1;
    long[][] all = chunks;
    if (next == all.length) {
      all = Arrays.copyOf(all, 2 * next);
      Arrays.fill(all, next, all.length, SKIPPED);
    }
    all[next] = new long[CHUNK_WORDS];
    chunks = all;
    set(size + ROW, within(size) - CHUNK_WORDS);
    size = next * CHUNK_WORDS;
  }

  private static int within(int place) {
    return place & (CHUNK_WORDS - 1);
  }

  private long[] chunkOf(int place) {
    return chunks[place / CHUNK_WORDS];
  }

  private long get(int place) {
    return chunkOf(place)[within(place)];
  }

  private void set(int place, long word) {
    Heads.WORD.setRelease(chunkOf(place), within(place), word);
  }

  /** The chunk of a place, for a thread whose head word may be out of date. */
  private long[] chunkIfAny(int place) {
    long[][] known = chunks;
    return place >= 0 && place / CHUNK_WORDS < known.length ? known[place / CHUNK_WORDS] : SKIPPED;
  }

  private long peek(long head, int field) {
    int at = placeOf(head);
    long[] known = chunkIfAny(at);
    return within(at) + field < known.length
        ? (long) Heads.WORD.getAcquire(known, within(at) + field)
        : 0;
  }

  /** Adds to the columns of a row that is held here. */
  public void widen(long head, long columns) {
    int at = placeOf(head);
    long before = get(at + COLUMNS);
    if ((columns & ~before) != 0) {
      if (at < statementStart) {
        if (widenedSize == widened.length) {
          widened = Arrays.copyOf(widened, 2 * widenedSize);
        }
        widened[widenedSize++] = at;
        widened[widenedSize++] = before;
      }
      set(at + COLUMNS, before | columns);
      VarHandle.storeStoreFence();
    }
  }

  /** Comes before a change to a row that is held here. */
  public void change(long head, long columns) {
    int at = placeOf(head);
    if (at < statementStart && (get(at + DOUBT) & 1) == 0) {
      if (at >= savepointMark) {
        doubted = doubtedSize < doubted.length ? doubted : Arrays.copyOf(doubted, 2 * doubtedSize);
        doubted[doubtedSize++] = at;
      }
      set(at + DOUBT, get(at + DOUBT) + 1);
      VarHandle.storeStoreFence();
    }
    widen(head, columns);
  }

  /** Notes that the transaction may go back to how its rows are now. */
  public void savepoint() {
    savepointMark = size;
  }

  /** Ends a statement, whose changes have been kept or undone. */
  public void endStatement() {
    while (doubtedSize > 0) {
      int at = doubted[--doubtedSize];
      set(at + DOUBT, get(at + DOUBT) + 1);
    }
  }

  /** The count of doubts about a row. It counts as {@link #columnsOf} does. */
  long doubtOf(long head) {
    return peek(head, DOUBT);
  }

  /**
   * The held columns of a row. The answer counts only if the row still has this head afterwards.
   */
  long columnsOf(long head) {
    return peek(head, COLUMNS);
  }

  /**
   * A copy of a held row's image, or null if the row is new. It counts as {@link #columnsOf} does.
   */
  @Nullable Image imageOf(RowStore rows, long head) {
    int place = placeOf(head);
    long[] known = chunkIfAny(place);
    int at = within(place) + IMAGE;
    if (at >= known.length || known[at] == NO_IMAGE) {
      return null;
    }
    return new Image(rows, Arrays.copyOfRange(known, at, at + 1 + rows.width()), 0);
  }

  private int placeOf(long head) {
    return (int) ((head - base) & Heads.OFFSET_MASK);
  }

  /** A place to {@link #release} from. */
  public int mark() {
    return size;
  }

  /** Whether any row from a mark on is still held. */
  public boolean holdsFrom(int mark) {
    int at = mark;
    while (at < size && get(at + ROW) < 0) {
      at += (int) -get(at + ROW);
    }
    return at < size;
  }

  /** Starts a statement, which {@link #narrow} can take back. */
  public void beginStatement() {
    statementStart = size;
    widenedSize = 0;
  }

  /** Lets go of the columns that the statement added to rows that were held before it. */
  public void narrow() {
    while (widenedSize > 0) {
      widenedSize -= 2;
      set((int) widened[widenedSize] + COLUMNS, widened[widenedSize + 1]);
    }
  }

  /** Lets go of the rows from a mark on, as they are now, as part of the open commit. */
  void release(int mark, Pen pen, long began) {
    for (int at = mark; at < size; ) {
      int chunk = at / CHUNK_WORDS;
      at += releaseRecord(chunks[chunk], within(at), pen, began);
      if (at / CHUNK_WORDS > chunk && chunk > mark / CHUNK_WORDS) {
        VarHandle.storeStoreFence();
        chunks[chunk] = SKIPPED;
      }
    }
    if (mark == 0) {
      VarHandle.storeStoreFence();
      if (size >= CHUNK_WORDS) {
        chunks = new long[][] {new long[FIRST_WORDS]};
        doubted = new int[8];
        widened = new long[8];
      }
      base += size;
      size = 0;
      statementStart = 0;
      savepointMark = 0;
      doubtedSize = 0;
      widenedSize = 0;
      stores.clear();
    }
  }

  /** Lets go of a record's row, if it has one, and returns its length. */
  private int releaseRecord(long[] records, int at, Pen pen, long began) {
    long row = records[at + ROW];
    if (row < 0) {
      return (int) -row;
    }
    RowStore rows = stores.get((int) (row >>> Integer.SIZE));
    int slot = (int) row;
    boolean isNew = records[at + IMAGE] == NO_IMAGE;
    long head = isNew ? began + 1 : pen.write(rows, slot, records, at + IMAGE);
    Heads.WORD.setRelease(rows.page(slot), rows.start(slot), head);
    int length = IMAGE + 1 + (isNew ? 0 : rows.width());
    // The record's place is not used again before the transaction ends.
    records[at + ROW] = -length;
    return length;
  }

  /** Starts at an offset that no draft with its id has used. */
  void list(int place, long offset) {
    id = place;
    base = Math.max(base, offset);
  }

  long end() {
    return base + size;
  }
}
