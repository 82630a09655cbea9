package io.dgcc.engine.graph;

import java.util.Arrays;

/** A list of ints that grows. Its array is open to the hot loops of this package. */
final class IntList {
  int[] items;
  int size;

  IntList(int capacity) {
    items = new int[Math.max(capacity, 8)];
  }

  /** Makes sure that this many more items can be added with no allocation. */
  void reserve(int more) {
    if (size + more > items.length) {
      items = Arrays.copyOf(items, 2 * (size + more));
    }
  }

  void add(int item) {
    if (size == items.length) {
      items = Arrays.copyOf(items, size * 2);
    }
    items[size++] = item;
  }
}
