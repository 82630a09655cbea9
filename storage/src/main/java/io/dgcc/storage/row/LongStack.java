package io.dgcc.storage.row;

import java.util.Arrays;

/** A stack of primitive longs, for one thread at a time. */
final class LongStack {
  private long[] items = new long[8];
  private int size;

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
}
