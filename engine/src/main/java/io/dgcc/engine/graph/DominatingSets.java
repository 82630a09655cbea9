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

  private final BoundKeys keys;
  private final KeyNames keyNames;

  private long[] names;
  private int[] heads;
  private int keyCount;

  // Entry 0 is not used. A negative wave marks a use below the key.
  private long[] masks;
  private int[] waves;
  private int[] nexts;
  private int entryCount = 1;

  DominatingSets(BoundKeys keys) {
    this.keys = keys;
    keyNames = new KeyNames(keys);
    int expectedKeys = keys.size();
    int capacity = Integer.highestOneBit(Math.max(expectedKeys, 8)) * 4;
    names = new long[capacity];
    heads = new int[capacity];
    waves = new int[expectedKeys + 8];
    nexts = new int[waves.length];
    masks = new long[2 * waves.length];
  }

  /** The deepest wave with a piece that conflicts with this key; 0 if there is none. */
  int deepestConflict(int key) {
    KeyTemplate template = keys.template(key);
    int deepest = deepestIn(keyNames.name(key, keys.depth(key)), template, true);
    for (long above = keyNames.depthsAbove(key); above != 0; above &= above - 1) {
      long name = keyNames.name(key, Long.numberOfTrailingZeros(above));
      deepest = Math.max(deepest, deepestIn(name, template, false));
    }
    return deepest;
  }

  /** Records that a piece in this wave uses the key. */
  void add(int key, int wave) {
    KeyTemplate template = keys.template(key);
    addTo(keyNames.name(key, keys.depth(key)), template, wave);
    for (long above = keyNames.depthsAbove(key); above != 0; above &= above - 1) {
      addTo(keyNames.name(key, Long.numberOfTrailingZeros(above)), template, -wave);
    }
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
