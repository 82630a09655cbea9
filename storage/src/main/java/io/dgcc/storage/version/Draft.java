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
 */
public final class Draft {
  private static final int COLUMNS = 0;
  private static final int ROW = 1;
  private static final int DOUBT = 2;
  private static final int IMAGE = 3;
  private static final long NO_IMAGE = -1;
  private static final int FIRST_WORDS = 128;
  private static final int KEPT_WORDS = 1 << 12;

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

  private volatile long[] words = new long[FIRST_WORDS];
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
    System.arraycopy(page, rows.start(slot), words, at + IMAGE, 1 + rows.width());
    if (Heads.WORD.compareAndSet(page, rows.start(slot), head, Heads.held(id, base + at))) {
      return true;
    }
    size = at;
    return false;
  }

  /** Takes a free slot, before the first cell of a new row. */
  public void holdNew(RowStore rows, int slot) {
    int at = append(rows, slot, -1, 1);
    words[at + IMAGE] = NO_IMAGE;
    Heads.WORD.setRelease(rows.page(slot), rows.start(slot), Heads.held(id, base + at));
    VarHandle.storeStoreFence();
  }

  private int append(RowStore rows, int slot, long columns, int imageWords) {
    assert id >= 0 : "The draft is not listed";
    int at = size;
    if (at + IMAGE + imageWords > words.length) {
      grow(at + IMAGE + imageWords, rows.budget());
    }
    int store = stores.lastIndexOf(rows);
    if (store < 0) {
      store = stores.size();
      stores.add(rows);
    }
    words[at + COLUMNS] = columns;
    words[at + DOUBT] = 0;
    words[at + ROW] = (long) store << Integer.SIZE | slot;
    size = at + IMAGE + imageWords;
    return at;
  }

  private void grow(int needed, MemoryBudget budget) {
    // The commit needs as much again for the log.
    long most =
        Math.max(KEPT_WORDS, Math.min(budget.spareHeapBytes() / 5 * 2 / Long.BYTES, 1 << 30));
    long length = Math.min(needed + needed / 2L, most);
    if (length < needed + needed / 16L) {
      throw SqlState.MEMORY_LIMIT.error(
          "There is no memory to keep the old versions of more rows; commit in smaller steps");
    }
    words = Arrays.copyOf(words, (int) length);
  }

  /** Adds to the columns of a row that is held here. */
  public void widen(long head, long columns) {
    int at = placeOf(head);
    long before = words[at + COLUMNS];
    if ((columns & ~before) != 0) {
      if (at < statementStart) {
        if (widenedSize == widened.length) {
          widened = Arrays.copyOf(widened, 2 * widenedSize);
        }
        widened[widenedSize++] = at;
        widened[widenedSize++] = before;
      }
      Heads.WORD.setRelease(words, at + COLUMNS, before | columns);
      VarHandle.storeStoreFence();
    }
  }

  /** Comes before a change to a row that is held here. */
  public void change(long head, long columns) {
    int at = placeOf(head);
    if (at < statementStart && (words[at + DOUBT] & 1) == 0) {
      if (at >= savepointMark) {
        doubted = doubtedSize < doubted.length ? doubted : Arrays.copyOf(doubted, 2 * doubtedSize);
        doubted[doubtedSize++] = at;
      }
      Heads.WORD.setRelease(words, at + DOUBT, words[at + DOUBT] + 1);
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
      Heads.WORD.setRelease(words, at + DOUBT, words[at + DOUBT] + 1);
    }
  }

  /** The count of doubts about a row. It counts as {@link #columnsOf} does. */
  long doubtOf(long head) {
    long[] known = words;
    int at = placeOf(head);
    return at >= 0 && at + DOUBT < known.length
        ? (long) Heads.WORD.getAcquire(known, at + DOUBT)
        : 0;
  }

  /**
   * The held columns of a row. The answer counts only if the row still has this head afterwards.
   */
  long columnsOf(long head) {
    long[] known = words;
    int at = placeOf(head);
    return at >= 0 && at < known.length ? (long) Heads.WORD.getAcquire(known, at + COLUMNS) : 0;
  }

  /**
   * A copy of a held row's image, or null if the row is new. It counts as {@link #columnsOf} does.
   */
  @Nullable Image imageOf(RowStore rows, long head) {
    long[] known = words;
    int at = placeOf(head) + IMAGE;
    if (at < IMAGE || at >= known.length || known[at] == NO_IMAGE) {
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
    while (at < size && words[at + ROW] < 0) {
      at += (int) -words[at + ROW];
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
      Heads.WORD.setRelease(words, (int) widened[widenedSize] + COLUMNS, widened[widenedSize + 1]);
    }
  }

  /** Lets go of the rows from a mark on, as they are now, as part of the open commit. */
  void release(int mark, Pen pen, long began) {
    long[] records = words;
    for (int at = mark; at < size; ) {
      long row = records[at + ROW];
      if (row < 0) {
        at += (int) -row;
        continue;
      }
      RowStore rows = stores.get((int) (row >>> Integer.SIZE));
      int slot = (int) row;
      boolean isNew = records[at + IMAGE] == NO_IMAGE;
      long head = isNew ? began + 1 : pen.write(rows, slot, records, at + IMAGE);
      Heads.WORD.setRelease(rows.page(slot), rows.start(slot), head);
      int length = IMAGE + 1 + (isNew ? 0 : rows.width());
      // The record's place is not used again before the transaction ends.
      records[at + ROW] = -length;
      at += length;
    }
    if (mark == 0) {
      VarHandle.storeStoreFence();
      base += size;
      size = 0;
      statementStart = 0;
      savepointMark = 0;
      doubtedSize = 0;
      widenedSize = 0;
      stores.clear();
      if (records.length > KEPT_WORDS) {
        words = new long[FIRST_WORDS];
        doubted = new int[8];
        widened = new long[8];
      }
    }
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
