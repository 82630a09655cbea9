package io.dgcc.bench.paper.protocol;

import java.util.Arrays;

/** A list of granules, each with a number, that one transaction has touched. */
final class Granules {
  int[] granules = new int[64];
  long[] numbers = new long[64];
  int size;

  void add(int granule, long number) {
    if (size == granules.length) {
      granules = Arrays.copyOf(granules, size * 2);
      numbers = Arrays.copyOf(numbers, size * 2);
    }
    granules[size] = granule;
    numbers[size++] = number;
  }
}
