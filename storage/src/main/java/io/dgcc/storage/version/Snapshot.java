package io.dgcc.storage.version;

import io.dgcc.storage.row.RowStore;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads rows as they were at a stamp, and those of one draft as they are. One thread owns it. The
 * stamp must be {@link Pin}ned, or else no sweep may run.
 */
public final class Snapshot {
  private final Versions versions;
  private @Nullable Draft own;
  private long stamp;
  private Set<Long> hidden = Set.of();

  /** Whether the stamp moves on whenever a newer commit is met. */
  private boolean follows;

  // The last row that was not read in place.
  private long lastRow;
  private long lastHead;
  private @Nullable Image lastImage;

  public Snapshot(Versions versions) {
    this.versions = versions;
  }

  @SuppressWarnings("ReferenceEquality") // Storing the same reference would cost a barrier.
  public void at(long next, @Nullable Draft draft) {
    stamp = next;
    if (own != draft) {
      own = draft;
    }
    follows = false;
    forget();
  }

  /** The same snapshot, for another thread to read while this one is pinned. */
  public Snapshot copy() {
    Snapshot copy = new Snapshot(versions);
    copy.at(stamp, own);
    copy.hidden = hidden;
    return copy;
  }

  /** Reads whatever was committed last, at the moment of each read. */
  public void follow(@Nullable Draft draft) {
    at(versions.committed(), draft);
    follows = true;
  }

  /** Lets go of what was last read. */
  public void forget() {
    lastRow = 0;
    lastImage = null;
  }

  /** Has the snapshot leave out these rows, by their ids, all of which have changed since it. */
  public void hide(Set<Long> rowIds) {
    hidden = rowIds;
  }

  public long stamp() {
    return stamp;
  }

  /** Whether a row with this head is, in its page, what the snapshot sees. */
  public boolean readsInPlace(long head) {
    return Heads.isBefore(head, stamp) || (own != null && own.holds(head));
  }

  /** A cell, which is NULL if the snapshot has no such row. */
  public long cell(RowStore rows, int slot, int column) {
    long[] page = rows.page(slot);
    int start = rows.start(slot);
    // A writer sets the head and then the cell, so this reads the cell and then the head.
    long cell = (long) Heads.WORD.getAcquire(page, start + 1 + column);
    return Heads.isBefore((long) Heads.WORD.getAcquire(page, start), stamp)
        ? cell
        : changedCell(rows, slot, column);
  }

  /** The {@link #cell} of each of some rows, and NULL for a slot of -1. */
  public long[] cells(RowStore rows, int[] slots, int column) {
    long[] cells = new long[slots.length];
    long[][] pages = rows.pages();
    int shift = rows.pageShift();
    int mask = (1 << shift) - 1;
    int stride = rows.width() + 1;
    long before = stamp;
    boolean changed = false;
    for (int i = 0; i < slots.length; i++) {
      int slot = slots[i];
      if (slot >= 0) {
        long[] page = pages[slot >>> shift];
        int start = (slot & mask) * stride;
        cells[i] = (long) Heads.WORD.getAcquire(page, start + 1 + column);
        changed |= !Heads.isBefore(page[start], before);
      }
    }
    for (int i = 0; changed && i < slots.length; i++) {
      cells[i] = slots[i] < 0 ? 0 : cell(rows, slots[i], column);
    }
    return cells;
  }

  /** How many of some slots, from the first on, have not changed since the stamp. */
  public int countUnchanged(RowStore rows, int[] slots, int from, int count) {
    long[][] pages = rows.pages();
    int shift = rows.pageShift();
    int mask = (1 << shift) - 1;
    int stride = rows.width() + 1;
    VarHandle.acquireFence();
    for (int i = 0; i < count; i++) {
      int slot = slots[from + i];
      if (!Heads.isBefore(pages[slot >>> shift][(slot & mask) * stride], stamp)) {
        return i;
      }
    }
    return count;
  }

  private long changedCell(RowStore rows, int slot, int column) {
    if (own != null && own.holds(Heads.of(rows, slot))) {
      return rows.cell(slot, column);
    }
    Image image = row(rows, slot);
    return image == null ? 0 : image.cell(column);
  }

  /**
   * The row as the snapshot sees it, whoever holds it, or null if it had not been added yet. A row
   * that had been deleted has no first key cell.
   */
  public @Nullable Image row(RowStore rows, int slot) {
    if (!hidden.isEmpty() && hidden.contains(rows.rowId(slot))) {
      return null;
    }
    while (true) {
      long head = Heads.of(rows, slot);
      if (rows.rowId(slot) == lastRow && (head == lastHead || !follows)) {
        return lastImage;
      }
      Image image = null;
      if (Heads.isHeld(head)) {
        Draft draft = versions.drafts().at(head);
        image = draft == null ? null : draft.imageOf(rows, head);
      } else if (head < stamp || follows) {
        int start = rows.start(slot);
        image =
            new Image(
                rows, Arrays.copyOfRange(rows.page(slot), start, start + 1 + rows.width()), 0);
      } else {
        return remember(rows, slot, head, older(rows, slot, head));
      }
      VarHandle.acquireFence();
      if (Heads.of(rows, slot) == head) {
        if (image != null && image.head() >= stamp) {
          if (follows) {
            stamp = image.head() + 1;
          } else {
            image = older(rows, slot, image.head());
          }
        }
        return remember(rows, slot, head, image);
      }
    }
  }

  private @Nullable Image remember(RowStore rows, int slot, long head, @Nullable Image image) {
    lastRow = rows.rowId(slot);
    lastHead = head;
    lastImage = image;
    return image;
  }

  /** Follows the images back from a committed head that the snapshot does not see. */
  private @Nullable Image older(RowStore rows, int slot, long newest) {
    // A hot row has a long chain in the log, and an old snapshot's image is not at its end.
    Image kept = stamp < versions.horizon() ? versions.kept(stamp, rows, slot) : null;
    if (kept != null) {
      return kept;
    }
    for (long head = newest; !Heads.isNew(head); ) {
      long[] chunk = versions.log.chunkAt(head / 2);
      if (chunk == null) {
        return versions.kept(stamp, rows, slot);
      }
      int at = ImageLog.placeOf(head / 2);
      assert chunk[at + ImageLog.ROW_ID] == rows.rowId(slot) : "A head leads to another row";
      long earlier = chunk[at + ImageLog.IMAGE];
      assert earlier < head : "A chain of images does not go back";
      if (earlier < stamp) {
        return new Image(rows, chunk, at + ImageLog.IMAGE);
      }
      head = earlier;
    }
    return null;
  }
}
