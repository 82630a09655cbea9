package io.dgcc.storage.row;

import java.util.Arrays;

/** A stack of primitive longs, for one thread at a time. */
final class LongStack extends Padded {
  private long[] items = new long[8];
  private int size;

  /** Takes the result of reading ahead, so that the compiler keeps the reads. */
  long sink;

  int size() {
    return size;
  }

  void push(long item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, size * 2);
    }
    items[size++] = item;
  }

  long pop() {
    return items[--size];
  }

  /** The items, lowest first, in an array that may be longer. */
  long[] items() {
    return items;
  }
}
