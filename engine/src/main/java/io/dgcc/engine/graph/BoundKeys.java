package io.dgcc.engine.graph;

import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.program.KeyTemplate;
import io.dgcc.storage.error.Limits;
import java.util.Arrays;

/**
 * The conflict keys of a batch, in the order of their pieces, each as the hashes of its prefixes.
 */
final class BoundKeys {
  private static final int RESOURCE_BUCKETS = 256;

  KeyTemplate[] templates;

  /** Key {@code k} has the hashes from {@code starts[k]} up to {@code starts[k + 1]}. */
  int[] starts;

  long[] hashes;
  int size;

  /** For each resource, a bit for each prefix length in use. Sharing a bucket only costs time. */
  private final long[] usedDepths = new long[RESOURCE_BUCKETS];

  BoundKeys(int capacity) {
    templates = new KeyTemplate[Math.max(capacity, 8)];
    starts = new int[templates.length + 1];
    hashes = new long[templates.length + Limits.INDEX_COLUMNS];
  }

  void add(KeyTemplate template, Frame frame) {
    if (size == templates.length) {
      templates = Arrays.copyOf(templates, size * 2);
      starts = Arrays.copyOf(starts, size * 2 + 1);
    }
    int start = starts[size];
    if (start + Limits.INDEX_COLUMNS > hashes.length) {
      hashes = Arrays.copyOf(hashes, hashes.length * 2);
    }
    int depth = template.bind(frame, hashes, start);
    usedDepths[(int) template.resource & (RESOURCE_BUCKETS - 1)] |= 1L << depth;
    templates[size++] = template;
    starts[size] = start + depth;
  }

  int depth(int key) {
    return starts[key + 1] - starts[key];
  }

  /** The prefix lengths that this batch uses and that are shorter than the key, as bits. */
  long depthsAbove(int key) {
    long used = usedDepths[(int) templates[key].resource & (RESOURCE_BUCKETS - 1)];
    return used & ((1L << depth(key)) - 1);
  }

  /** The hash of the first {@code depth} parts of a key. */
  long hash(int key, int depth) {
    return depth == 0 ? 0 : hashes[starts[key] + depth - 1];
  }
}
