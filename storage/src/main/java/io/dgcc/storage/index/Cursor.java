package io.dgcc.storage.index;

import io.dgcc.storage.value.KeyBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Walks the slots of a {@link BTree} whose keys are at or above one key and below another. It
 * copies a leaf at a time, and so meets every key that stays in the tree while it walks.
 */
public final class Cursor implements Slots {
  private static final int[] NO_INTS = {};
  private static final byte[] NO_BYTES = {};

  final KeyBuffer low;
  final KeyBuffer high;
  final boolean backwards;
  private final BTree tree;
  private int[] slots = NO_INTS;
  private int count;
  private int taken;
  private boolean ended;

  /** The leaf that was last copied, good while the tree has the shape that it had then. */
  @Nullable Node lastLeaf;

  int lastShape;

  /** Whether all the keys are copied, and not only the one at the edge of what is left. */
  private boolean keyed;

  private byte[] keys = NO_BYTES;
  private int[] starts = NO_INTS;
  private int edgeStart;
  private int edgeLength;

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

  @Override
  public int next() {
    while (isDrained()) {
      if (!refill()) {
        return -1;
      }
    }
    taken++;
    return slots[backwards ? count - taken : taken - 1];
  }

  /**
   * Takes the first few thousand keys out of the range of a cursor that has not started, and gives
   * them a cursor of their own. Returns null if no more than that are left, or if it walks
   * backwards.
   */
  public @Nullable Cursor split() {
    KeyBuffer fence = backwards ? null : tree.fenceAfter(low);
    if (fence == null
        || Arrays.compareUnsigned(fence.bytes(), 0, fence.length(), high.bytes(), 0, high.length())
            >= 0) {
      return null;
    }
    Cursor first = new Cursor(tree, low.copy(), fence, false);
    low.set(fence.bytes(), 0, fence.length());
    return first;
  }

  /** Copies up to so many of the slots that come next, without taking them. Returns how many. */
  int peek(int[] target, int at, int most) {
    int copied = Math.min(most, count - taken);
    if (!backwards) {
      System.arraycopy(slots, taken, target, at, copied);
    }
    for (int i = 0; backwards && i < copied; i++) {
      target[at + i] = slots[count - 1 - taken - i];
    }
    return copied;
  }

  void skip(int peeked) {
    taken += peeked;
  }

  /**
   * Starts again, on a range that is put in {@link #low} and {@link #high} before the next walk.
   */
  void restart() {
    count = 0;
    taken = 0;
    ended = false;
  }

  /** Whether all that was copied has been taken. */
  boolean isDrained() {
    return taken == count;
  }

  /** Copies more, or returns false at the end of the range. */
  boolean refill() {
    if (ended) {
      return false;
    }
    tree.fetch(this);
    return true;
  }

  boolean hasEnded() {
    return ended;
  }

  /** Has the cursor copy keys too, which must not be prefixes of one another. */
  Cursor keyed() {
    keyed = true;
    return this;
  }

  byte[] keys() {
    return keys;
  }

  /** Where in {@link #keys} the next key starts. The cursor is keyed, and not drained. */
  int nextKeyStart() {
    return starts[backwards ? count - taken - 1 : taken] - starts[0];
  }

  int nextKeyEnd() {
    return starts[backwards ? count - taken : taken + 1] - starts[0];
  }

  /** Copies a leaf's part of the range, starting at a place. The leaf may be changing. */
  void copy(Node leaf, int place) {
    int from = backwards ? Math.min(place, leaf.lowerBound(low)) : place;
    int to = backwards ? place : Math.max(place, leaf.endBelow(high, place));
    count = to - from;
    taken = 0;
    ended = count == 0 || (backwards ? from > 0 : to < leaf.count);
    if (slots.length < count) {
      slots = new int[count];
    }
    System.arraycopy(leaf.slots, from, slots, 0, count);
    if (keyed ? count > 0 : !ended) {
      int edge = backwards ? from : to - 1;
      copyKeys(leaf, keyed ? from : edge, keyed ? to : edge + 1, edge);
    }
  }

  private void copyKeys(Node leaf, int from, int to, int edge) {
    int length = leaf.starts[to] - leaf.starts[from];
    if (keys.length < length) {
      keys = new byte[length];
    }
    System.arraycopy(leaf.keys, leaf.starts[from], keys, 0, length);
    edgeStart = leaf.starts[edge] - leaf.starts[from];
    edgeLength = leaf.keyLength(edge);
    if (keyed) {
      if (starts.length <= count) {
        starts = new int[count + 1];
      }
      System.arraycopy(leaf.starts, from, starts, 0, count + 1);
    }
  }

  /** Takes what was copied out of the range, once the copy is known to be good. */
  void narrow() {
    if (ended) {
      return;
    }
    (backwards ? high : low).set(keys, edgeStart, edgeLength);
    if (!backwards && keyed) {
      low.beyond();
    } else if (!backwards) {
      low.justAfter();
    }
  }
}
