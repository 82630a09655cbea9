package io.dgcc.storage.version;

import io.dgcc.storage.row.RowStore;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * The head word of a row, which tells when the row last changed and where its image from before is.
 *
 * <pre>
 * 0                      loaded with its table
 * 2 * address            changed by a commit; the image is at that address of the log
 * stamp + 1              added by the commit that began at that stamp
 * sign | draft | offset  held by an open transaction: 23 bits of its draft, 40 of a place in that
 * </pre>
 *
 * A stamp is twice an address too. So as unsigned numbers, the heads below a snapshot's stamp are
 * exactly those of the rows that it may read in place.
 */
public final class Heads {
  static final int OFFSET_BITS = 40;
  static final long OFFSET_MASK = (1L << OFFSET_BITS) - 1;
  static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);

  private Heads() {}

  public static long of(RowStore rows, int slot) {
    return (long) WORD.getAcquire(rows.page(slot), rows.start(slot));
  }

  /** Whether an open transaction holds the row. */
  public static boolean isHeld(long head) {
    return head < 0;
  }

  /** Whether the row's last change was committed before a stamp. */
  public static boolean isBefore(long head, long stamp) {
    return head >= 0 && head < stamp;
  }

  /** Whether a row that is not held did not exist before its last change. */
  static boolean isNew(long head) {
    return (head & 1) != 0;
  }

  static long held(int draft, long offset) {
    return Long.MIN_VALUE | (long) draft << OFFSET_BITS | (offset & OFFSET_MASK);
  }

  static int draftOf(long head) {
    return (int) ((head & Long.MAX_VALUE) >>> OFFSET_BITS);
  }
}
