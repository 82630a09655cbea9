package io.dgcc.storage.index;

import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.value.KeyBuffer;
import org.jspecify.annotations.Nullable;

/**
 * A B+-tree from distinct byte keys to slots.
 *
 * <p>All leaves are at one depth and linked in order, and only the root may be empty. Nodes are not
 * merged: an empty one is dropped, and compaction rebuilds a sparse tree. One latch guards the tree
 * for the length of one operation; a {@link Cursor} copies out part of a leaf and lets go, so no
 * latch is held while a row is worked on.
 */
public sealed class BTree permits HashedTree {
  final Latch latch = new Latch();
  private final MemoryBudget budget;
  private Node root = new Node(true);
  private long sizeBytes;
  private int size;
  private boolean duplicate;

  /**
   * The leaf that took the last key, until the tree changes shape. Its range ends at key {@code
   * fencePlace} of {@code fence}, or nowhere. Keys often come in runs, and then need no descent.
   */
  private @Nullable Node finger;

  private @Nullable Node fence;
  private int fencePlace;

  public BTree(MemoryBudget budget) {
    this.budget = budget;
    grow(root.sizeBytes());
  }

  /** Adds the key, or returns false if it is there already. */
  public final boolean add(KeyBuffer key, int slot) {
    latch.acquire();
    try {
      if (!continueRun(key, slot) && !addFromRoot(key, slot)) {
        return false;
      }
      size++;
      added(key, slot);
      return true;
    } finally {
      latch.release();
    }
  }

  /** Hears, under the latch, of a key that has come. */
  void added(KeyBuffer key, int slot) {}

  /** Hears, under the latch, of a key that has gone. */
  void removed(KeyBuffer key, int slot) {}

  private boolean continueRun(KeyBuffer key, int slot) {
    Node leaf = finger;
    if (leaf == null || leaf.count == Node.CAPACITY) {
      return false;
    }
    int place = leaf.lastInserted + 1;
    if (place > leaf.count
        || leaf.compare(place - 1, key) >= 0
        || (place < leaf.count
            ? leaf.compare(place, key) <= 0
            : fence != null && fence.compare(fencePlace, key) <= 0)) {
      return false;
    }
    insertKey(leaf, place, key.bytes(), key.length());
    leaf.slots[place] = slot;
    return true;
  }

  private boolean addFromRoot(KeyBuffer key, int slot) {
    duplicate = false;
    finger = null;
    fence = null;
    Node right = add(root, key, slot);
    if (right != null) {
      Node top = new Node(false);
      grow(top.sizeBytes());
      adopt(top, 0, root);
      adopt(top, 1, right);
      root = top;
    }
    return !duplicate;
  }

  /** Returns the node's new right neighbour, if it had to split. */
  private @Nullable Node add(Node node, KeyBuffer key, int slot) {
    int place;
    Node child = null;
    if (node.isLeaf()) {
      place = node.lowerBound(key);
      if (place < node.count && node.compare(place, key) == 0) {
        duplicate = true;
        return null;
      }
    } else {
      place = node.childFor(key) + 1;
      if (place < node.count) {
        fence = node;
        fencePlace = place;
      }
      child = add(node.children[place - 1], key, slot);
      if (child == null) {
        return null;
      }
    }
    Node target = node;
    Node right = null;
    if (node.count == Node.CAPACITY) {
      // Keys that come in ascending runs leave full nodes behind them.
      boolean ascending = place == node.lastInserted + 1 && place > Node.CAPACITY / 2;
      int from = ascending ? place : Node.CAPACITY / 2;
      right = node.split(from);
      grow(right.sizeBytes());
      if (place > from || place == Node.CAPACITY) {
        target = right;
        place -= from;
      }
    }
    if (child == null) {
      insertKey(target, place, key.bytes(), key.length());
      target.slots[place] = slot;
      finger = right == null ? target : null;
    } else {
      adopt(target, place, child);
    }
    return right;
  }

  private void adopt(Node parent, int place, Node child) {
    insertKey(parent, place, child.keys, child.keyLength(0));
    parent.children[place] = child;
  }

  private void insertKey(Node node, int place, byte[] key, int length) {
    int before = node.keys.length;
    node.insertKey(place, key, length);
    if (node.keys.length != before) {
      grow(node.keys.length - before);
    }
  }

  /** Removes a key that is there. */
  public final void remove(KeyBuffer key) {
    latch.acquire();
    try {
      finger = null;
      remove(root, key);
      size--;
      while (!root.isLeaf() && root.count == 1) {
        grow(-root.sizeBytes());
        root = root.children[0];
      }
    } finally {
      latch.release();
    }
  }

  private void remove(Node node, KeyBuffer key) {
    if (node.isLeaf()) {
      int place = node.lowerBound(key);
      if (place == node.count || node.compare(place, key) != 0) {
        throw new IllegalStateException("A row is not in its index");
      }
      removed(key, node.slots[place]);
      node.remove(place);
      return;
    }
    int place = node.childFor(key);
    Node child = node.children[place];
    remove(child, key);
    if (child.count == 0) {
      child.leaveNeighbours();
      grow(-child.sizeBytes());
      node.remove(place);
    }
  }

  /** Refills a cursor from the first leaf that has keys in its range, and narrows the range. */
  void fetch(Cursor cursor) {
    latch.acquire();
    try {
      KeyBuffer start = cursor.backwards ? cursor.high : cursor.low;
      Node leaf = leafFor(start);
      int place = leaf.lowerBound(start);
      if (cursor.backwards) {
        fetchBackwards(cursor, leaf, place);
      } else {
        fetchForwards(cursor, leaf, place);
      }
    } finally {
      latch.release();
    }
  }

  final Node leafFor(KeyBuffer key) {
    Node node = root;
    while (!node.isLeaf()) {
      node = node.children[node.childFor(key)];
    }
    return node;
  }

  private static void fetchForwards(Cursor cursor, Node start, int place) {
    Node leaf = place < start.count ? start : start.next;
    if (leaf == null) {
      cursor.ended = true;
      return;
    }
    int from = place < start.count ? place : 0;
    int to = Math.max(from, leaf.lowerBound(cursor.high));
    cursor.fill(leaf.slots, from, to);
    cursor.ended = to < leaf.count;
    if (!cursor.ended) {
      cursor.low.set(leaf.keys, leaf.starts[to - 1], leaf.keyLength(to - 1));
      cursor.low.justAfter();
    }
  }

  private static void fetchBackwards(Cursor cursor, Node start, int place) {
    Node leaf = place > 0 ? start : start.previous;
    if (leaf == null) {
      cursor.ended = true;
      return;
    }
    int to = place > 0 ? place : leaf.count;
    int from = Math.min(to, leaf.lowerBound(cursor.low));
    cursor.fill(leaf.slots, from, to);
    cursor.ended = from > 0;
    if (!cursor.ended) {
      cursor.high.set(leaf.keys, 0, leaf.keyLength(0));
    }
  }

  /** The number of keys; exact only while nothing writes. */
  public final int size() {
    return size;
  }

  public long sizeBytes() {
    return sizeBytes;
  }

  private void grow(int bytes) {
    sizeBytes += bytes;
    budget.add(bytes);
  }
}
