package io.dgcc.storage.index;

import io.dgcc.storage.value.KeyBuffer;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A node of a {@link BTree}: up to {@link #CAPACITY} keys, packed in order in one array.
 *
 * <p>In a leaf, key {@code i} belongs to {@code slots[i]}. In an inner node it is a lower bound of
 * {@code children[i]}, except that the first child also takes everything below its key.
 */
final class Node extends Version {
  static final int CAPACITY = 64;

  private static final int LINE_BYTES = 64;
  private static final int MOST_TOUCHED_BYTES = 1_024;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final int[] NO_SLOTS = {};
  private static final Node[] NO_CHILDREN = {};

  final int[] slots;
  final Node[] children;
  final int[] starts = new int[CAPACITY + 1];
  byte[] keys = new byte[64];
  int count;
  int lastInserted = -1;

  /** A key below which all keys above a leaf's first are the leaf's; null if there is no limit. */
  private byte @Nullable [] limit;

  /** Whether a leaf's keys are in the hash table of a {@link HashedTree}. */
  boolean hashed;

  @Nullable Node previous;
  @Nullable Node next;

  Node(boolean leaf) {
    slots = leaf ? new int[CAPACITY] : NO_SLOTS;
    children = leaf ? NO_CHILDREN : new Node[CAPACITY];
  }

  @SuppressWarnings("ReferenceEquality") // Asking the array would wait for another cache line.
  boolean isLeaf() {
    return slots != NO_SLOTS;
  }

  int sizeBytes() {
    return 128 + 8 * CAPACITY + keys.length;
  }

  int keyLength(int i) {
    return starts[i + 1] - starts[i];
  }

  int compare(int i, KeyBuffer key) {
    return compare(keys, starts[i], keyLength(i), key);
  }

  private static int compare(byte[] keys, int start, int length, KeyBuffer key) {
    int shared = Math.min(length, key.length());
    for (int at = 0; at < shared; at += Long.BYTES) {
      long mine = (long) WORD.get(keys, start + at);
      long theirs = (long) WORD.get(key.bytes(), at);
      if (mine != theirs) {
        if (at + Long.numberOfLeadingZeros(mine ^ theirs) / 8 < shared) {
          return Long.compareUnsigned(mine, theirs);
        }
        break;
      }
    }
    return length - key.length();
  }

  boolean holds(int place, KeyBuffer key) {
    return place < count && compare(place, key) == 0;
  }

  /** The place after the leaf's last new key, if this key belongs there; else -1. */
  int placeInRun(KeyBuffer key) {
    int place = lastInserted + 1;
    if (place == 0 || place > count || compare(place - 1, key) >= 0) {
      return -1;
    }
    byte[] end = limit;
    boolean below =
        place < count
            ? compare(place, key) > 0
            : end == null || compare(end, 0, end.length - KeyBuffer.SLACK, key) > 0;
    return below ? place : -1;
  }

  /** The place of the first key that is not below {@code key}. */
  int lowerBound(KeyBuffer key) {
    return search(key, 0, 0);
  }

  /** Asks for a leaf's memory all at once, where a search would wait for one line after another. */
  void touch(KeyBuffer sink) {
    byte[] bytes = keys;
    int sum = slots[0] + slots[CAPACITY / 2] + slots[CAPACITY - 1];
    for (int i = 0; i < CAPACITY; i += LINE_BYTES / Integer.BYTES) {
      sum += starts[i];
    }
    for (int at = 0; at < Math.min(bytes.length, MOST_TOUCHED_BYTES); at += LINE_BYTES) {
      sum += bytes[at];
    }
    sink.keep(sum);
  }

  /**
   * {@link #lowerBound}, for a key that is likely to be beyond the last, and not before a place.
   */
  int endBelow(KeyBuffer key, int from) {
    return from == count || compare(count - 1, key) < 0 ? count : search(key, from, 0);
  }

  /** The place of the child whose range holds {@code key}. */
  int childFor(KeyBuffer key) {
    return search(key, 1, 1) - 1;
  }

  private int search(KeyBuffer key, int from, int belowComparison) {
    int low = from;
    int high = count;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (compare(middle, key) < belowComparison) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Makes room for one more key, and returns by how many bytes the node grew. */
  int reserve(int length) {
    int before = keys.length;
    int needed = starts[count] + length + KeyBuffer.SLACK;
    if (needed > before) {
      keys = Arrays.copyOf(keys, needed + needed / 2);
    }
    return keys.length - before;
  }

  /**
   * Opens a {@link #reserve}d place at {@code i} and puts a key there. The caller sets its slot or
   * child.
   */
  void insertKey(int i, byte[] source, int length) {
    int end = starts[count];
    System.arraycopy(keys, starts[i], keys, starts[i] + length, end - starts[i]);
    System.arraycopy(source, 0, keys, starts[i], length);
    for (int j = count; j >= i; j--) {
      starts[j + 1] = starts[j] + length;
    }
    moveValues(i, this, i + 1, count - i);
    count++;
    lastInserted = i;
  }

  void remove(int i) {
    int length = keyLength(i);
    System.arraycopy(keys, starts[i + 1], keys, starts[i], starts[count] - starts[i + 1]);
    for (int j = i; j < count; j++) {
      starts[j] = starts[j + 1] - length;
    }
    moveValues(i + 1, this, i, count - i - 1);
    truncate(count - 1);
  }

  /** A copy of the entries from {@code from} on. */
  Node copyFrom(int from) {
    Node right = new Node(isLeaf());
    int base = starts[from];
    right.keys = new byte[starts[count] + KeyBuffer.SLACK];
    System.arraycopy(keys, base, right.keys, 0, starts[count] - base);
    for (int j = from; j <= count; j++) {
      right.starts[j - from] = starts[j] - base;
    }
    moveValues(from, right, 0, count - from);
    right.count = count - from;
    right.limit = limit;
    right.hashed = hashed;
    right.lastInserted = Math.max(-1, lastInserted - from);
    return right;
  }

  /** The first key, with the slack that a comparison needs. */
  byte[] firstKey() {
    return Arrays.copyOf(keys, keyLength(0) + KeyBuffer.SLACK);
  }

  /** Hands the last entries over to their copy, which becomes the right neighbour. */
  void yieldTo(Node right, byte[] rightsFirstKey) {
    limit = rightsFirstKey;
    truncate(count - right.count);
    right.previous = this;
    right.next = next;
    if (next != null) {
      next.previous = right;
    }
    next = right;
  }

  void leaveNeighbours() {
    if (previous != null) {
      previous.next = next;
    }
    if (next != null) {
      next.previous = previous;
    }
  }

  private void truncate(int newCount) {
    if (!isLeaf()) {
      Arrays.fill(children, newCount, count, null);
    }
    count = newCount;
  }

  private void moveValues(int from, Node target, int to, int length) {
    if (isLeaf()) {
      System.arraycopy(slots, from, target.slots, to, length);
    } else {
      System.arraycopy(children, from, target.children, to, length);
    }
  }
}
