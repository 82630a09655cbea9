package io.dgcc.storage.version;

import io.dgcc.storage.row.RowStore;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The drafts that head words may point to, by their ids. */
public final class Drafts {
  private volatile @Nullable Draft[] listed = new Draft[4];
  private int count;
  private int firstFree;
  private long highestOffset;

  /** Gives a draft an id, unless it has one. */
  public void list(Draft draft) {
    if (draft.id < 0) {
      add(draft);
    }
  }

  private synchronized void add(Draft draft) {
    while (firstFree < listed.length && listed[firstFree] != null) {
      firstFree++;
    }
    @Nullable Draft[] all =
        firstFree < listed.length ? listed : Arrays.copyOf(listed, 2 * firstFree);
    draft.list(firstFree, highestOffset);
    all[firstFree] = draft;
    listed = all;
    count++;
  }

  /** Forgets some drafts, which must be empty and not in use. */
  public synchronized void unlistIf(Predicate<Draft> idle) {
    for (int id = 0, left = count; left > 0; id++) {
      Draft draft = listed[id];
      left -= draft == null ? 0 : 1;
      if (draft != null && idle.test(draft)) {
        unlist(draft);
      }
    }
  }

  /** Forgets a draft that is empty and not in use, if it is listed. */
  public synchronized void unlist(Draft draft) {
    assert draft.isEmpty();
    if (draft.id >= 0) {
      highestOffset = Math.max(highestOffset, draft.end());
      listed[draft.id] = null;
      firstFree = Math.min(firstFree, draft.id);
      draft.id = -1;
      count--;
    }
  }

  public List<Draft> all() {
    return Arrays.stream(listed).filter(Objects::nonNull).toList();
  }

  /** The draft that holds a row with any of these columns, or with any at all for -1; else null. */
  public @Nullable Draft holderOf(RowStore rows, int slot, long columns) {
    for (long head = Heads.of(rows, slot); Heads.isHeld(head); ) {
      Draft draft = at(head);
      long held = draft == null ? 0 : draft.columnsOf(head);
      long again = Heads.of(rows, slot);
      if (again == head) {
        return columns == -1 || (held & columns) != 0 ? draft : null;
      }
      head = again;
    }
    return null;
  }

  /**
   * A count that is odd while an undo could bring back a version of a held row that is neither the
   * committed one nor the one in its page. It counts only if the row still has that head.
   */
  public long doubtOf(long head) {
    VarHandle.acquireFence();
    Draft draft = Heads.isHeld(head) ? at(head) : null;
    return draft == null ? 0 : draft.doubtOf(head);
  }

  /** The draft that a head word points to. It counts only if the row still has that head. */
  @Nullable Draft at(long head) {
    return listed[Heads.draftOf(head)];
  }
}
