package io.dgcc.engine.graph;

import io.dgcc.engine.program.BoundKeys;

/**
 * Names the prefixes of a batch's keys by 64-bit hashes. A key conflicts with those above and below
 * it, but only the prefix lengths that the batch uses need to be looked at.
 */
final class KeyNames {
  private static final int RESOURCE_BUCKETS = 256;

  private final BoundKeys keys;

  /** For each resource, a bit for each prefix length in use. Sharing a bucket only costs time. */
  private final long[] usedDepths = new long[RESOURCE_BUCKETS];

  KeyNames(BoundKeys keys) {
    this.keys = keys;
    for (int key = 0; key < keys.size(); key++) {
      usedDepths[bucket(key)] |= 1L << keys.depth(key);
    }
  }

  long name(int key, int depth) {
    return keys.hash(key, depth) + (keys.template(key).resource * 64 + depth) * 0x9E3779B97F4A7C15L;
  }

  /** The prefix lengths in use that are shorter than the key, as bits. */
  long depthsAbove(int key) {
    return usedDepths[bucket(key)] & ((1L << keys.depth(key)) - 1);
  }

  boolean hasDepthsBelow(int key) {
    return usedDepths[bucket(key)] >>> keys.depth(key) > 1;
  }

  private int bucket(int key) {
    return (int) keys.template(key).resource & (RESOURCE_BUCKETS - 1);
  }
}
