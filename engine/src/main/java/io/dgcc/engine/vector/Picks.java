package io.dgcc.engine.vector;

import java.util.Arrays;
import java.util.function.IntPredicate;

/** Arrays that name some rows of a batch. */
public final class Picks {
  private Picks() {}

  public static int[] range(int from, int to) {
    int[] rows = new int[to - from];
    for (int i = 0; i < rows.length; i++) {
      rows[i] = from + i;
    }
    return rows;
  }

  public static int[] repeat(int value, int count) {
    int[] rows = new int[count];
    Arrays.fill(rows, value);
    return rows;
  }

  /** The elements at some rows, and -1 for a row of -1. */
  public static int[] compose(int[] elements, int[] rows) {
    int[] picked = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      picked[i] = rows[i] < 0 ? -1 : elements[rows[i]];
    }
    return picked;
  }

  /** The rows at which a condition has a truth value, which is 0 or 1. */
  public static int[] withTruth(long[] truths, int size, int wanted) {
    int[] rows = new int[size];
    int count = 0;
    for (int row = 0; row < size; row++) {
      // No branch, since a condition is often as good as random.
      long difference = truths[row] ^ wanted;
      rows[count] = row;
      count += (int) (~(difference | -difference) >>> 63);
    }
    return cut(rows, count);
  }

  static int[] withElement(int[] elements, int wanted) {
    int[] rows = new int[elements.length];
    int count = 0;
    for (int row = 0; row < elements.length; row++) {
      int difference = elements[row] ^ wanted;
      rows[count] = row;
      count += ~(difference | -difference) >>> 31;
    }
    return cut(rows, count);
  }

  public static int[] where(int size, IntPredicate wanted) {
    int[] rows = new int[size];
    int count = 0;
    for (int row = 0; row < size; row++) {
      if (wanted.test(row)) {
        rows[count++] = row;
      }
    }
    return cut(rows, count);
  }

  /** The rows whose elements are not negative. */
  public static int[] present(int[] elements) {
    int[] rows = new int[elements.length];
    int count = 0;
    for (int row = 0; row < elements.length; row++) {
      rows[count] = row;
      count += ~elements[row] >>> 31;
    }
    return cut(rows, count);
  }

  /** The rows that are not among some. */
  public static int[] others(int[] rows, int size) {
    int[] marks = new int[size];
    for (int row : rows) {
      marks[row] = -1;
    }
    return present(marks);
  }

  /** The rows at which a {@link KeyTable} that had so many keys gave a new number. */
  public static int[] firsts(int[] numbers, int before, int after) {
    int[] rows = new int[after - before];
    for (int row = 0, found = 0; found < rows.length; row++) {
      int difference = numbers[row] ^ (before + found);
      rows[found] = row;
      found += ~(difference | -difference) >>> 31;
    }
    return rows;
  }

  public static int[] cut(int[] rows, int count) {
    return count == rows.length ? rows : Arrays.copyOf(rows, count);
  }
}
