package io.dgcc.storage.index;

import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.value.KeyBuffer;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * A B+-tree from distinct byte keys to slots.
 *
 * <p>All leaves are at one depth and linked in order, and only the root may be empty. Nodes are not
 * merged: an empty one is dropped, and compaction rebuilds a sparse tree.
 *
 * <p>Writers take one latch for the length of one operation. Readers take none: they copy what they
 * need, and start again unless the leaf's {@link Version}, and that of the tree's shape, stood
 * still meanwhile. Each step allocates before it changes anything, so a full heap leaves the tree
 * whole.
 */
public sealed class BTree permits HashedTree {
  private static final int TORN = -2;

  final Latch latch = new Latch();

  /** Covers inner nodes, the links between leaves, and the moving of keys between leaves. */
  private final Version shape = new Version();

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
      while (leaf == null || place < 0 || leaf.count == Node.CAPACITY) {
        leaf = descend(key);
        place = leaf.lowerBound(key);
        if (leaf.holds(place, key)) {
          return false;
        } else if (leaf.count == Node.CAPACITY) {
          splitToward(leaf, place, key);
          place = -1;
        }
      }
      grow(leaf.reserve(key.length()));
      adding(key, slot);
      leaf.beginChange();
      leaf.insertKey(place, key.bytes(), key.length());
      leaf.slots[place] = slot;
      size++;
      leaf.endChange();
      moveFinger(leaf);
      return true;
    } finally {
      latch.release();
    }
  }

  /** Hears, under the latch, of a key that is about to come. */
  void adding(KeyBuffer key, int slot) {}

  /** Hears, under the latch, of a key that is about to go. */
  void removing(KeyBuffer key, int slot) {}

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

  /** Splits the highest of the full nodes that stand in an unbroken line above a full leaf. */
  private void splitToward(Node leaf, int leafPlace, KeyBuffer key) {
    Deque<Node> path = ancestors(key);
    Node node = leaf;
    while (!path.isEmpty() && path.element().count == Node.CAPACITY) {
      node = path.pop();
    }
    int place = node.isLeaf() ? leafPlace : node.childFor(key) + 1;
    // Keys that come in ascending runs leave full nodes behind them.
    boolean ascending = place == node.lastInserted + 1 && place > Node.CAPACITY / 2;
    Node right = node.copyFrom(ascending ? Math.min(place, Node.CAPACITY - 1) : Node.CAPACITY / 2);
    Node parent = path.isEmpty() ? parentFor(root) : path.element();
    int grown = parent.reserve(right.keyLength(0));
    grow(right.sizeBytes() + (path.isEmpty() ? parent.sizeBytes() : grown));
    shape.beginChange();
    try {
      node.yieldTo(right);
      adopt(parent, parent.childFor(key) + 1, right);
      root = path.isEmpty() ? parent : root;
    } finally {
      shape.endChange();
    }
  }

  private static Node parentFor(Node child) {
    Node top = new Node(false);
    top.reserve(child.keyLength(0));
    adopt(top, 0, child);
    return top;
  }

  private static void adopt(Node parent, int place, Node child) {
    parent.insertKey(place, child.keys, child.keyLength(0));
    parent.children[place] = child;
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
      Deque<Node> path = leaf.count == 1 ? ancestors(key) : null;
      removing(key, leaf.slots[place]);
      Version changed = path == null ? leaf : shape;
      changed.beginChange();
      try {
        leaf.remove(place);
        size--;
        if (path != null) {
          prune(leaf, path, key);
        }
      } finally {
        changed.endChange();
      }
    } finally {
      latch.release();
    }
  }

  /** Drops a leaf that is empty, and the nodes that this leaves with no use. */
  private void prune(Node leaf, Deque<Node> path, KeyBuffer key) {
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

  /** The slot of a key, or -1. */
  public final int get(KeyBuffer key) {
    for (int spins = 0; ; spins++) {
      int slot = tryGet(key);
      if (slot != TORN) {
        return slot;
      }
      Latch.pause(spins);
    }
  }

  private int tryGet(KeyBuffer key) {
    int shapeRead = shape.beginRead();
    try {
      Node leaf = leafFor(key);
      int leafRead = leaf.beginRead();
      int place = leaf.lowerBound(key);
      int slot = leaf.holds(place, key) ? leaf.slots[place] : -1;
      return leaf.isUnchanged(leafRead) && shape.isUnchanged(shapeRead) ? slot : TORN;
    } catch (IndexOutOfBoundsException | NullPointerException ofAHalfChangedNode) {
      return TORN;
    }
  }

  /** Refills a cursor from the first leaf that has keys in its range, and narrows the range. */
  void fetch(Cursor cursor) {
    for (int spins = 0; !tryFetch(cursor); spins++) {
      Latch.pause(spins);
    }
    cursor.narrow();
  }

  private boolean tryFetch(Cursor cursor) {
    int shapeRead = shape.beginRead();
    try {
      KeyBuffer start = cursor.backwards ? cursor.high : cursor.low;
      Node leaf = leafFor(start);
      int leafRead = leaf.beginRead();
      int place = leaf.lowerBound(start);
      Node neighbour = cursor.backwards ? leaf.previous : leaf.next;
      if (neighbour != null && place == (cursor.backwards ? 0 : leaf.count)) {
        if (!leaf.isUnchanged(leafRead)) {
          return false;
        }
        leaf = neighbour;
        leafRead = leaf.beginRead();
        place = cursor.backwards ? leaf.count : 0;
      }
      cursor.copy(leaf, place);
      return leaf.isUnchanged(leafRead) && shape.isUnchanged(shapeRead);
    } catch (IndexOutOfBoundsException | NullPointerException ofAHalfChangedNode) {
      return false;
    }
  }

  final Node leafFor(KeyBuffer key) {
    Node node = root;
    while (!node.isLeaf()) {
      node = node.children[node.childFor(key)];
    }
    return node;
  }

  /**
   * The number of keys. It counts a key that was added before anything that the caller has seen.
   */
  public final int size() {
    VarHandle.acquireFence();
    return size;
  }

  public long sizeBytes() {
    return sizeBytes;
  }

  private void grow(int bytes) {
    if (bytes != 0) {
      sizeBytes += bytes;
      budget.add(bytes);
    }
  }
}
