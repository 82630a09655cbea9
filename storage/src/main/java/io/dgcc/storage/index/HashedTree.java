package io.dgcc.storage.index;

import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.value.KeyBuffer;
import java.util.function.IntPredicate;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BTree} with a {@link HashIndex} beside it, for look-ups of whole keys.
 *
 * <p>Many large tables are only appended to and scanned, and a hash table would cost them memory
 * and a cache miss a row. So it starts empty, and each look-up that has to use the tree hashes one
 * more leaf, until all are done. It holds exactly the keys of the leaves that are {@link
 * Node#hashed}, which are those before {@code unhashed}.
 */
public final class HashedTree extends BTree {
  private final HashIndex points;
  private final IntToLongFunction hashOfRow;
  private final IntPredicate isFindable;

  /** The tree's latch guards it. The first leaf stays the first until it is dropped. */
  private @Nullable Node unhashed = leafFor(new KeyBuffer());

  private volatile boolean hashed;

  /**
   * Makes an empty tree. Only findable rows are hashed. Neither answer may change while a row is in
   * the tree.
   */
  public HashedTree(MemoryBudget budget, IntToLongFunction hashOfRow, IntPredicate isFindable) {

    super(budget);
    this.points = new HashIndex(budget);
    this.hashOfRow = hashOfRow;
    this.isFindable = isFindable;
  }

  /** The hash table, once it has every key. Until then, use {@link #search}. */
  public @Nullable HashIndex points() {
    return hashed ? points : null;
  }

  /** The slot of a key, or -1. It waits for no writer, and hashes nothing while one is at work. */
  public int search(KeyBuffer key) {
    hashSome();
    return get(key);
  }

  /** Brings the hash table one leaf nearer to being whole, if the latch is free. */
  public void hashSome() {
    if (!hashed && latch.tryAcquire()) {
      try {
        Node leaf = unhashed;
        if (leaf != null && leaf.tryBeginChange(leaf.beginRead())) {
          hash(leaf);
        }
        hashed = unhashed == null;
      } finally {
        latch.release();
      }
    }
  }

  private void hash(Node leaf) {
    int done = 0;
    try {
      for (; done < leaf.count; done++) {
        enter(leaf.slots[done]);
      }
      leaf.hashed = true;
      unhashed = leaf.next;
    } finally {
      // Only a full heap leaves a leaf half done.
      while (!leaf.hashed && --done >= 0) {
        strike(leaf.slots[done]);
      }
      leaf.endChange();
    }
  }

  private void enter(int slot) {
    if (isFindable.test(slot)) {
      points.add(hashOfRow.applyAsLong(slot), slot);
    }
  }

  private void strike(int slot) {
    if (isFindable.test(slot)) {
      points.remove(hashOfRow.applyAsLong(slot), slot);
    }
  }

  @Override
  void adding(Node leaf, int slot) {
    if (leaf.hashed) {
      enter(slot);
    }
  }

  @Override
  void removing(Node leaf, int slot) {
    if (leaf.hashed) {
      strike(slot);
    }
  }

  @Override
  void dropping(Node leaf) {
    if (leaf.equals(unhashed)) {
      unhashed = leaf.next;
    }
  }

  @Override
  public long sizeBytes() {
    return super.sizeBytes() + points.sizeBytes();
  }
}
