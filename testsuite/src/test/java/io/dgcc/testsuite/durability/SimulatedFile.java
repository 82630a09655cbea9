package io.dgcc.testsuite.durability;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BooleanSupplier;

/** A file's bytes as a reader sees them, and as they are on the disk. */
final class SimulatedFile {
  /** Smaller than a real sector, so that small records tear. */
  private static final int SECTOR_BYTES = 32;

  byte[] cached;
  private byte[] stored;
  private final BitSet dirty = new BitSet();

  SimulatedFile(byte[] bytes) {
    cached = bytes.clone();
    stored = bytes.clone();
  }

  SimulatedFile copy() {
    SimulatedFile copy = new SimulatedFile(stored);
    copy.cached = cached.clone();
    copy.dirty.or(dirty);
    return copy;
  }

  void write(int position, byte[] source, int offset, int length) {
    if (position + length > cached.length) {
      resize(position + length);
    }
    System.arraycopy(source, offset, cached, position, length);
    touch(position, position + length);
  }

  void resize(int size) {
    touch(Math.min(size, cached.length), Math.max(size, cached.length));
    cached = Arrays.copyOf(cached, size);
  }

  private void touch(int from, int to) {
    if (from < to) {
      dirty.set(from / SECTOR_BYTES, (to - 1) / SECTOR_BYTES + 1);
    }
  }

  void sync() {
    stored = surviving(() -> true);
    dirty.clear();
  }

  /** As Linux does after a failed sync: the bytes stay readable, but no later sync writes them. */
  void forgetWrites() {
    dirty.clear();
  }

  /** What is on the disk if each unsynced sector, and the size, gets there when {@code lucky}. */
  byte[] surviving(BooleanSupplier lucky) {
    byte[] bytes = Arrays.copyOf(stored, lucky.getAsBoolean() ? cached.length : stored.length);
    dirty.stream()
        .map(sector -> sector * SECTOR_BYTES)
        .forEach(
            start -> {
              int end = Math.min(start + SECTOR_BYTES, Math.min(bytes.length, cached.length));
              if (start < end && lucky.getAsBoolean()) {
                System.arraycopy(cached, start, bytes, start, end - start);
              }
            });
    return bytes;
  }
}
