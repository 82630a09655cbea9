package io.dgcc.engine.graph;

import io.dgcc.engine.program.BoundKeys;
import io.dgcc.engine.program.KeyTemplate;
import java.util.Arrays;

/**
 * For each conflict key, the pieces that a new piece may have to follow: the paper's dominating
 * set. A wave needs only the depth of a piece's predecessors, so a set keeps one entry for each way
 * that the key was used (columns read, columns written, on the key or below it), with the deepest
 * wave that used it so. That covers the last writer and the readers since.
 *
 * <p>Keys are known by a 64-bit hash. Two that collide share a set, which only adds edges.
 */
final class DominatingSets {
  private static final int NONE = 0;
  private static final int RESOURCE_BUCKETS = 256;

  private long[] names;
  private int[] heads;
  private int keyCount;

  // Entry 0 is not used. A negative wave marks a use below the key.
  private long[] masks;
  private int[] waves;
  private int[] nexts;
  private int entryCount = 1;

  /** For each resource, a bit for each prefix length in use. Sharing a bucket only costs time. */
  private final long[] usedDepths = new long[RESOURCE_BUCKETS];

  DominatingSets(BoundKeys keys) {
    int expectedKeys = keys.size();
    for (int key = 0; key < expectedKeys; key++) {
      usedDepths[bucket(keys, key)] |= 1L << keys.depth(key);
    }
    int capacity = Integer.highestOneBit(Math.max(expectedKeys, 8)) * 4;
    names = new long[capacity];
    heads = new int[capacity];
    waves = new int[expectedKeys + 8];
    nexts = new int[waves.length];
    masks = new long[2 * waves.length];
  }

  /** The deepest wave with a piece that conflicts with this key; 0 if there is none. */
  int deepestConflict(BoundKeys keys, int key) {
    KeyTemplate template = keys.template(key);
    int deepest = deepestIn(name(keys, key, keys.depth(key)), template, true);
    for (long above = depthsAbove(keys, key); above != 0; above &= above - 1) {
      long name = name(keys, key, Long.numberOfTrailingZeros(above));
      deepest = Math.max(deepest, deepestIn(name, template, false));
    }
    return deepest;
  }

  /** Records that a piece in this wave uses the key. */
  void add(BoundKeys keys, int key, int wave) {
    KeyTemplate template = keys.template(key);
    addTo(name(keys, key, keys.depth(key)), template, wave);
    for (long above = depthsAbove(keys, key); above != 0; above &= above - 1) {
      addTo(name(keys, key, Long.numberOfTrailingZeros(above)), template, -wave);
    }
  }

  private static int bucket(BoundKeys keys, int key) {
    return (int) keys.template(key).resource & (RESOURCE_BUCKETS - 1);
  }

  /** The prefix lengths that this batch uses and that are shorter than the key, as bits. */
  private long depthsAbove(BoundKeys keys, int key) {
    return usedDepths[bucket(keys, key)] & ((1L << keys.depth(key)) - 1);
  }

  private static long name(BoundKeys keys, int key, int depth) {
    return keys.hash(key, depth) + (keys.template(key).resource * 64 + depth) * 0x9E3779B97F4A7C15L;
  }

  private int deepestIn(long name, KeyTemplate use, boolean alsoBelow) {
    int deepest = 0;
    for (int entry = heads[find(name)]; entry != NONE; entry = nexts[entry]) {
      long reads = masks[2 * entry];
      long writes = masks[2 * entry + 1];
      if (((writes & (use.reads | use.writes)) | (reads & use.writes)) != 0) {
        deepest = Math.max(deepest, alsoBelow ? Math.abs(waves[entry]) : waves[entry]);
      }
    }
    return deepest;
  }

  private void addTo(long name, KeyTemplate use, int signedWave) {
    int place = find(name);
    for (int entry = heads[place]; entry != NONE; entry = nexts[entry]) {
      if (masks[2 * entry] == use.reads
          && masks[2 * entry + 1] == use.writes
          && (waves[entry] ^ signedWave) >= 0) {
        if (Math.abs(signedWave) > Math.abs(waves[entry])) {
          waves[entry] = signedWave;
        }
        return;
      }
    }
    if (entryCount == waves.length) {
      waves = Arrays.copyOf(waves, entryCount * 2);
      nexts = Arrays.copyOf(nexts, entryCount * 2);
      masks = Arrays.copyOf(masks, entryCount * 4);
    }
    int entry = entryCount++;
    masks[2 * entry] = use.reads;
    masks[2 * entry + 1] = use.writes;
    waves[entry] = signedWave;
    nexts[entry] = heads[place];
    heads[place] = entry;
    names[place] = name;
    if (nexts[entry] == NONE && ++keyCount * 2 > heads.length) {
      grow();
    }
  }

  private int find(long name) {
    int mask = heads.length - 1;
    int place = (int) (name >>> 24) & mask;
    while (heads[place] != NONE && names[place] != name) {
      place = (place + 1) & mask;
    }
    return place;
  }

  private void grow() {
    long[] oldNames = names;
    int[] oldHeads = heads;
    names = new long[oldNames.length * 2];
    heads = new int[names.length];
    for (int old = 0; old < oldHeads.length; old++) {
      if (oldHeads[old] != NONE) {
        int place = find(oldNames[old]);
        names[place] = oldNames[old];
        heads[place] = oldHeads[old];
      }
    }
  }
}
