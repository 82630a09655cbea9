package io.dgcc.storage.table;

import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Heap that is set aside for ending a large change, since a commit or an undo that runs out stops
 * the database. It is held softly, so the JVM takes it back before it fails any allocation.
 */
final class Headroom {
  private static final int BLOCK_BYTES = 1 << 18;
  private @Nullable SoftReference<List<byte[]>> blocks;
  private int count;

  /** Sets one more block aside. Returns false if the heap has no room for all of them. */
  boolean grow() {
    List<byte[]> held = blocks == null ? null : blocks.get();
    try {
      if (held == null) {
        held = new ArrayList<>();
        blocks = new SoftReference<>(held);
      }
      while (held.size() <= count) {
        held.add(new byte[BLOCK_BYTES]);
      }
    } catch (OutOfMemoryError full) {
      blocks = null;
      return false;
    }
    count++;
    return true;
  }

  void release() {
    blocks = null;
    count = 0;
  }
}
