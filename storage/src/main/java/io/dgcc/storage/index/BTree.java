package io.dgcc.storage.index;

import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.value.KeyBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * A B+-tree from distinct byte keys to slots.
 *
 * <p>All leaves are at one depth and linked in order, and only the root may be empty. Nodes are not
 * merged: an empty one is dropped, and compaction rebuilds a sparse tree.
 *
 * <p>Readers take no latch: they copy what they need, and start again unless the leaf's {@link
 * Version}, and that of the tree's shape, stood still meanwhile. A writer searches in the same way,
 * and then takes only its leaf, by making that version odd. So writers of different leaves share
 * nothing. To split or drop a leaf, a writer takes the tree's latch and then the leaf. Each step
 * allocates before it changes anything, so a full heap leaves the tree whole.
 */
public sealed class BTree permits HashedTree {
  private static final int TORN = -2;
  private static final int FINGERS = 4;

  /** Each finger has a cache line to itself. */
  private static final int FINGER_SPACING = 16;

  /** Held for a change of shape. */
  final Latch latch = new Latch();

  /** Covers inner nodes, the links between leaves, and the moving of keys between leaves. */
  private final Version shape = new Version();

  private final MemoryBudget budget;
  private Node root = new Node(true);
  private final AtomicLong sizeBytes = new AtomicLong();
  private final LongAdder size = new LongAdder();

  /**
   * The leaf in which each of a few threads has last continued a run of keys. Keys often come in
   * runs, and then need no descent. It is only a hint, which the leaf itself can confirm.
   */
  private final @Nullable Node[] fingers = new Node[(FINGERS + 1) * FINGER_SPACING];

  public BTree(MemoryBudget budget) {
    this.budget = budget;
    grow(root.sizeBytes());
  }

  /** Adds the key, or returns false if it is there already. */
  public final boolean add(KeyBuffer key, int slot) {
    int finger = (((int) Thread.currentThread().getId() & (FINGERS - 1)) + 1) * FINGER_SPACING - 1;
    Node leaf = takeForRun(fingers[finger], key);
    if (leaf != null) {
      try {
        insert(leaf, leaf.lastInserted + 1, key, slot);
      } finally {
        leaf.endChange();
      }
      return true;
    }

    for (; ; split(key)) {
      leaf = take(key);
      try {
        int place = leaf.lowerBound(key);
        if (leaf.holds(place, key)) {
          return false;
        } else if (leaf.count < Node.CAPACITY) {
          if (place == leaf.lastInserted + 1) {
            fingers[finger] = leaf;
          }
          insert(leaf, place, key, slot);
          return true;
        }
      } finally {
        leaf.endChange();
      }
    }
  }

  /** Takes a leaf if it has room, and the key comes just after its last new one. */
  private static @Nullable Node takeForRun(@Nullable Node leaf, KeyBuffer key) {
    if (leaf == null) {
      return null;
    }
    int read = leaf.beginRead();
    try {
      return leaf.count < Node.CAPACITY && leaf.placeInRun(key) >= 0 && leaf.tryBeginChange(read)
          ? leaf
          : null;
    } catch (IndexOutOfBoundsException ofAHalfChangedNode) {
      return null;
    }
  }

  /** Takes a key's leaf. Its range can shrink only by a change of its own. */
  private Node take(KeyBuffer key) {
    for (int spins = 0; ; spins++) {
      int shapeRead = shape.beginRead();
      try {
        Node leaf = leafFor(key);
        int read = leaf.beginRead();
        if (shape.isUnchanged(shapeRead) && leaf.tryBeginChange(read)) {
          return leaf;
        }
      } catch (IndexOutOfBoundsException | NullPointerException ofAHalfChangedNode) {
        // The search starts again.
      }
      Latch.pause(spins);
    }
  }

  private void insert(Node leaf, int place, KeyBuffer key, int slot) {
    grow(leaf.reserve(key.length()));
    adding(leaf, slot);
    leaf.insertKey(place, key.bytes(), key.length());
    leaf.slots[place] = slot;
    size.increment();
  }

  /** Hears of a row that is about to come to a leaf, which has been taken. */
  void adding(Node leaf, int slot) {}

  /** The same for one that is about to go. */
  void removing(Node leaf, int slot) {}

  /** Hears, under the latch, of a leaf that is about to be dropped. */
  void dropping(Node leaf) {}

  /** Takes a step toward room in a key's leaf, unless another writer has made it. */
  private void split(KeyBuffer key) {
    latch.acquire();
    try {
      Node leaf = leafFor(key);
      leaf.awaitChange();
      try {
        if (leaf.count == Node.CAPACITY) {
          splitToward(leaf, leaf.lowerBound(key), key);
        }
      } finally {
        leaf.endChange();
      }
    } finally {
      latch.release();
    }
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
    byte[] boundary = right.firstKey();
    int grown = parent.reserve(right.keyLength(0));
    grow(right.sizeBytes() + (path.isEmpty() ? parent.sizeBytes() : grown));
    shape.beginChange();
    try {
      node.yieldTo(right, boundary);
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
    Node leaf = take(key);
    try {
      if (leaf.count > 1) {
        removeFrom(leaf, key);
        return;
      }
    } finally {
      leaf.endChange();
    }

    latch.acquire();
    try {
      removeLast(key);
    } finally {
      latch.release();
    }
  }

  private void removeLast(KeyBuffer key) {
    Deque<Node> path = ancestors(key);
    Node leaf = leafFor(key);
    leaf.awaitChange();
    shape.beginChange();
    try {
      removeFrom(leaf, key);
      if (leaf.count == 0 && !path.isEmpty()) {
        dropping(leaf);
        prune(leaf, path, key);
      }
    } finally {
      shape.endChange();
      leaf.endChange();
    }
  }

  private void removeFrom(Node leaf, KeyBuffer key) {
    int place = leaf.lowerBound(key);
    if (!leaf.holds(place, key)) {
      throw new IllegalStateException("A row is not in its index");
    }
    removing(leaf, leaf.slots[place]);
    leaf.remove(place);
    size.decrement();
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
      Node near = leafNear(cursor, shapeRead);
      Node leaf = near == null ? leafFor(start) : near;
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
        if (near != null && leaf.compare(0, start) < 0) {
          return false;
        }
      }
      cursor.lastLeaf = leaf;
      cursor.lastShape = shapeRead;
      cursor.copy(leaf, place);
      return leaf.isUnchanged(leafRead) && shape.isUnchanged(shapeRead);
    } catch (IndexOutOfBoundsException | NullPointerException ofAHalfChangedNode) {
      return false;
    }
  }

  /**
   * The cursor's last leaf, if its next key is there or is the first of the leaf after; else null.
   * Walks, and seeks of keys in order, then need no descent.
   */
  private static @Nullable Node leafNear(Cursor cursor, int shapeRead) {
    Node leaf = cursor.lastLeaf;
    cursor.lastLeaf = null;
    if (leaf == null || cursor.backwards || cursor.lastShape != shapeRead) {
      return null;
    }
    int leafRead = leaf.beginRead();
    Node next = leaf.next;
    boolean near =
        leaf.count > 0
            && leaf.compare(0, cursor.low) <= 0
            && (next == null || next.compare(0, cursor.low) >= 0);
    return near && leaf.isUnchanged(leafRead) ? leaf : null;
  }

  /** A key above this one, where the leaves of its leaf's parent end; null if they are the last. */
  final @Nullable KeyBuffer fenceAfter(KeyBuffer key) {
    for (int spins = 0; ; spins++) {
      int shapeRead = shape.beginRead();
      try {
        KeyBuffer found = null;
        for (Node node = root; !node.isLeaf(); ) {
          int child = node.childFor(key);
          if (child + 1 < node.count && !node.children[child].isLeaf()) {
            found = new KeyBuffer();
            found.set(node.keys, node.starts[child + 1], node.keyLength(child + 1));
          }
          node = node.children[child];
        }
        if (shape.isUnchanged(shapeRead)) {
          return found;
        }
      } catch (IndexOutOfBoundsException | NullPointerException ofAHalfChangedNode) {
        // It is read again.
      }
      Latch.pause(spins);
    }
  }

  final Node leafFor(KeyBuffer key) {
    Node node = root;
    while (!node.isLeaf()) {
      node = node.children[node.childFor(key)];
    }
    node.touch(key);
    return node;
  }

  /** The number of keys; exact only while nothing writes. */
  public final int size() {
    return size.intValue();
  }

  public long sizeBytes() {
    return sizeBytes.get();
  }

  private void grow(int bytes) {
    if (bytes != 0) {
      sizeBytes.addAndGet(bytes);
      budget.add(bytes);
    }
  }
}
