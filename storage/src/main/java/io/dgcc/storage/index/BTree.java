package io.dgcc.storage.index;

import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.value.KeyBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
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
      Node leaf = finger;
      int place = leaf == null ? -1 : placeInRun(leaf, key);
      if (leaf == null || place < 0) {
        leaf = descend(key);
        place = leaf.lowerBound(key);
        if (leaf.holds(place, key)) {
          return false;
        }
      }
      if (leaf.count < Node.CAPACITY) {
        insertKey(leaf, place, key.bytes(), key.length());
        leaf.slots[place] = slot;
        moveFinger(leaf);
      } else {
        split(leaf, place, key, slot);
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

  /** The place after the leaf's last new key, if this key belongs there; else -1. */
  private int placeInRun(Node leaf, KeyBuffer key) {
    int place = leaf.lastInserted + 1;
    Node bound = place < leaf.count ? leaf : fence;
    return leaf.compare(place - 1, key) < 0
            && (bound == null || bound.compare(place < leaf.count ? place : fencePlace, key) > 0)
        ? place
        : -1;
  }

  @SuppressWarnings("ReferenceEquality") // Storing the same reference would cost a barrier.
  private void moveFinger(@Nullable Node leaf) {
    if (finger != leaf) {
      finger = leaf;
    }
  }

  /** Finds a key's leaf, and where the leaf's range ends. */
  private Node descend(KeyBuffer key) {
    Node node = root;
    Node nearest = null;
    while (!node.isLeaf()) {
      int child = node.childFor(key);
      if (child + 1 < node.count) {
        nearest = node;
        fencePlace = child + 1;
      }
      node = node.children[child];
    }
    finger = null;
    fence = nearest;
    return node;
  }

  /** The inner nodes above a key's leaf, lowest first. */
  private Deque<Node> ancestors(KeyBuffer key) {
    Deque<Node> path = new ArrayDeque<>();
    for (Node node = root; !node.isLeaf(); node = node.children[node.childFor(key)]) {
      path.push(node);
    }
    return path;
  }

  /** Adds a key to a full leaf, splitting each full node on the way up. */
  private void split(Node leaf, int leafPlace, KeyBuffer key, int slot) {
    finger = null;
    Deque<Node> path = ancestors(key);
    Node node = leaf;
    Node child = null;
    int place = leafPlace;
    while (true) {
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
      } else {
        adopt(target, place, child);
      }
      if (right == null) {
        return;
      }
      if (path.isEmpty()) {
        path.push(deepen());
      }
      child = right;
      node = path.pop();
      place = node.childFor(key) + 1;
    }
  }

  private Node deepen() {
    Node top = new Node(false);
    grow(top.sizeBytes());
    adopt(top, 0, root);
    root = top;
    return top;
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
      Node leaf = leafFor(key);
      int place = leaf.lowerBound(key);
      if (!leaf.holds(place, key)) {
        throw new IllegalStateException("A row is not in its index");
      }
      removed(key, leaf.slots[place]);
      leaf.remove(place);
      size--;
      if (leaf.count == 0) {
        prune(leaf, key);
      }
    } finally {
      latch.release();
    }
  }

  /** Drops a leaf that is empty, and the nodes that this leaves with no use. */
  private void prune(Node leaf, KeyBuffer key) {
    Deque<Node> path = ancestors(key);
    for (Node node = leaf; node.count == 0 && !path.isEmpty(); ) {
      node.leaveNeighbours();
      grow(-node.sizeBytes());
      node = path.pop();
      node.remove(node.childFor(key));
    }
    while (!root.isLeaf() && root.count == 1) {
      grow(-root.sizeBytes());
      root = root.children[0];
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
