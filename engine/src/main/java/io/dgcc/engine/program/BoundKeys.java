package io.dgcc.engine.program;

import io.dgcc.storage.table.Prefetcher;
import io.dgcc.storage.value.ValueHash;
import java.util.Arrays;

/** The conflict keys of some calls, in program order, each as the hashes of its prefixes. */
public final class BoundKeys {
  private KeyTemplate[] templates;

  /** Key {@code k} has the hashes from {@code starts[k]} up to {@code starts[k + 1]}. */
  private int[] starts;

  private long[] hashes;
  private int size;
  private int hashCount;

  public BoundKeys(int capacity) {
    templates = new KeyTemplate[Math.max(capacity, 8)];
    starts = new int[templates.length + 1];
    hashes = new long[templates.length];
  }

  /** Adds a part, by its own hash, to the key that {@link #end} will name. */
  public void part(long hash) {
    if (hashCount == hashes.length) {
      hashes = Arrays.copyOf(hashes, hashCount * 2);
    }
    hashes[hashCount] =
        ValueHash.extend(hashCount == starts[size] ? 0 : hashes[hashCount - 1], hash);
    hashCount++;
  }

  public void end(KeyTemplate template) {
    if (size == templates.length) {
      templates = Arrays.copyOf(templates, size * 2);
      starts = Arrays.copyOf(starts, size * 2 + 1);
    }
    templates[size++] = template;
    starts[size] = hashCount;
  }

  public int size() {
    return size;
  }

  /** Drops the keys from this one on. */
  public void truncate(int key) {
    size = key;
    hashCount = starts[key];
  }

  public KeyTemplate template(int key) {
    return templates[key];
  }

  public int depth(int key) {
    return starts[key + 1] - starts[key];
  }

  /** The hash of the first {@code depth} parts of a key. */
  public long hash(int key, int depth) {
    return depth == 0 ? 0 : hashes[starts[key] + depth - 1];
  }

  /**
   * Asks for the rows that some of the keys name, if their tables are large. Returns how many do.
   */
  public int addRows(int from, int to, Prefetcher prefetcher) {
    int count = 0;
    for (int key = from; key < to; key++) {
      Prefetcher.Target row = templates[key].row;
      if (row != null && depth(key) > 0 && row.isLarge()) {
        prefetcher.add(row, hashes[starts[key + 1] - 1]);
        count++;
      }
    }
    return count;
  }
}
