package io.dgcc.engine.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The values that pass between the pieces of a call. A cell is written once: when the call is
 * bound, or by one piece. A piece that leaves a variable alone leaves its cell {@link #UNSET}, and
 * a reader then follows the link to the cell before. So pieces that only may set the same variable
 * need no edge between them.
 */
final class Cells {
  static final Object UNSET = new Object();
  static final int NO_LINK = -1;

  private @Nullable Object[] values;
  private int[] links;
  int size;

  Cells(int capacity) {
    values = new Object[Math.max(capacity, 8)];
    links = new int[values.length];
  }

  int add(@Nullable Object value, int link) {
    if (size == values.length) {
      values = Arrays.copyOf(values, size * 2);
      links = Arrays.copyOf(links, size * 2);
    }
    values[size] = value;
    links[size] = link;
    return size++;
  }

  int link(int cell) {
    return links[cell];
  }

  void set(int cell, @Nullable Object value) {
    values[cell] = value;
  }

  @Nullable Object get(int cell) {
    int source = cell;
    while (values[source] == UNSET) {
      source = links[source];
    }
    return values[source];
  }
}
