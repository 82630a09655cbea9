package io.dgcc.storage.index;

import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.value.KeyBuffer;
import java.util.Arrays;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BTree} with a {@link HashIndex} beside it, for look-ups of whole keys.
 *
 * <p>Many large tables are only appended to and scanned, and a hash table would cost them memory
 * and a cache miss a row. So it starts empty, and each look-up that has to use the tree hashes one
 * more leaf, until all are done. It holds exactly the keys below {@code unhashed}. The tree's latch
 * guards changes to both.
 */
public final class HashedTree extends BTree {
  private final HashIndex points;
  private final IntToLongFunction hashOfRow;
  private final KeyBuffer unhashed = new KeyBuffer();
  private volatile boolean hashed;

  /** Makes an empty tree. A row's hash must stay the same while it is in the tree. */
  public HashedTree(MemoryBudget budget, IntToLongFunction hashOfRow) {
    super(budget);
    this.points = new HashIndex(budget);
    this.hashOfRow = hashOfRow;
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
        if (!hashed) {
          hashLeaf();
        }
      } finally {
        latch.release();
      }
    }
  }

  private void hashLeaf() {
    Node leaf = leafFor(unhashed);
    for (int i = leaf.lowerBound(unhashed); i < leaf.count; i++) {
      unhashed.reserve(leaf.keyLength(i) + 1);
      points.add(hashOfRow.applyAsLong(leaf.slots[i]), leaf.slots[i]);
      unhashed.set(leaf.keys, leaf.starts[i], leaf.keyLength(i));
      unhashed.justAfter();
    }
    Node next = leaf.next;
    if (next == null) {
      hashed = true;
    } else {
      unhashed.reserve(next.keyLength(0));
      unhashed.set(next.keys, 0, next.keyLength(0));
    }
  }

  private boolean isHashed(KeyBuffer key) {
    return hashed
        || Arrays.compareUnsigned(
                key.bytes(), 0, key.length(), unhashed.bytes(), 0, unhashed.length())
            < 0;
  }

  @Override
  void adding(KeyBuffer key, int slot) {
    if (isHashed(key)) {
      points.add(hashOfRow.applyAsLong(slot), slot);
    }
  }

  @Override
  void removing(KeyBuffer key, int slot) {
    if (isHashed(key)) {
      points.remove(hashOfRow.applyAsLong(slot), slot);
    }
  }

  @Override
  public long sizeBytes() {
    return super.sizeBytes() + points.sizeBytes();
  }
}
