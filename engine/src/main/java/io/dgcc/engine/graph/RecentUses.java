package io.dgcc.engine.graph;

import io.dgcc.engine.program.BoundKeys;
import io.dgcc.engine.program.KeyTemplate;

/**
 * The dominating sets of a {@link CallGraph}: for each conflict key, which of the last {@link
 * CallGraph#WINDOW} vertices read and wrote it.
 *
 * <p>The table is small enough to stay in a core's cache. Keys that fall in one bucket count as
 * one, and a bucket keeps only the union of the columns that were used. Both only add edges.
 */
final class RecentUses {
  private static final int MOST_BUCKETS = 1 << 12;
  private static final long BELOW = 0x5851F42D4C957F2DL;

  // A bucket: its last vertex; readers and writers as bits, the lowest for that vertex; the
  // columns.
  private static final int WORDS = 4;
  private static final int HISTORIES = 1;
  private static final int READ = 2;
  private static final int WRITTEN = 3;

  private final BoundKeys keys;
  private final KeyNames names;
  private final long[] table;
  private final int shift;

  RecentUses(BoundKeys keys) {
    this.keys = keys;
    names = new KeyNames(keys);
    int buckets = Math.min(MOST_BUCKETS, Integer.highestOneBit(keys.size() + 1) * 16);
    table = new long[buckets * WORDS];
    shift = Long.SIZE - Integer.numberOfTrailingZeros(buckets);
  }

  /**
   * Records that a vertex uses a key. Returns the vertices that conflict with it, as bits from the
   * lowest, which is the vertex itself.
   */
  int use(int key, int vertex) {
    KeyTemplate template = keys.template(key);
    long name = names.name(key, keys.depth(key));
    int own = bucket(name, vertex);
    int conflicts = conflicts(own, template);
    record(own, template);
    if (names.hasDepthsBelow(key)) {
      conflicts |= conflicts(bucket(name + BELOW, vertex), template);
    }
    for (long above = names.depthsAbove(key); above != 0; above &= above - 1) {
      long wider = names.name(key, Long.numberOfTrailingZeros(above));
      conflicts |= conflicts(bucket(wider, vertex), template);
      record(bucket(wider + BELOW, vertex), template);
    }
    return conflicts;
  }

  /** Finds a name's bucket, and ages it to this vertex. */
  private int bucket(long name, int vertex) {
    int at = (int) (name >>> shift) * WORDS;
    long age = Math.min(vertex - table[at], Integer.SIZE);
    long readers = (table[at + HISTORIES] << age) & 0xFFFF_FFFFL;
    long writers = table[at + HISTORIES] >>> Integer.SIZE << Integer.SIZE << age;
    table[at] = vertex;
    table[at + HISTORIES] = readers | writers;
    table[at + READ] &= maskOf(readers);
    table[at + WRITTEN] &= maskOf(writers);
    return at;
  }

  private int conflicts(int at, KeyTemplate use) {
    long histories = table[at + HISTORIES];
    return (int)
        ((histories & maskOf(table[at + READ] & use.writes))
            | ((histories >>> Integer.SIZE)
                & maskOf(table[at + WRITTEN] & (use.reads | use.writes))));
  }

  private void record(int at, KeyTemplate use) {
    long onlyRead = use.reads & ~use.writes;
    table[at + HISTORIES] |= (maskOf(onlyRead) & 1) | (maskOf(use.writes) & 1L << Integer.SIZE);
    table[at + READ] |= onlyRead;
    table[at + WRITTEN] |= use.writes;
  }

  /** All ones unless the bits are all zero. A branch here would be mispredicted half the time. */
  private static long maskOf(long bits) {
    return (bits | -bits) >> 63;
  }
}
