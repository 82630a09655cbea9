package io.dgcc.storage.index;

import io.dgcc.storage.value.KeyBuffer;

/** Walks the slots of a {@link BTree} whose keys are at or above one key and below another. */
public final class Cursor {
  private static final int[] NO_SLOTS = {};

  final KeyBuffer low;
  final KeyBuffer high;
  final boolean backwards;
  boolean ended;

  private final BTree tree;
  private int[] slots = NO_SLOTS;
  private int count;
  private int taken;

  /** Opens a cursor, which takes over both buffers. */
  public Cursor(BTree tree, KeyBuffer low, KeyBuffer high, boolean backwards) {
    this.tree = tree;
    this.low = low;
    this.high = high;
    this.backwards = backwards;
  }

  /** The lowest key that is left to walk. */
  public KeyBuffer low() {
    return low;
  }

  /** The first key beyond those that are left to walk. */
  public KeyBuffer high() {
    return high;
  }

  /** The next slot, or -1 at the end. */
  public int next() {
    while (taken == count) {
      if (ended) {
        return -1;
      }
      tree.fetch(this);
    }
    taken++;
    return slots[backwards ? count - taken : taken - 1];
  }

  void fill(int[] source, int from, int to) {
    count = to - from;
    taken = 0;
    if (slots.length < count) {
      slots = new int[count];
    }
    System.arraycopy(source, from, slots, 0, count);
  }
}
