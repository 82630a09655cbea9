package io.dgcc.bench.workload;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Keys from 0, of which the one of rank r is drawn in proportion to {@code 1 / r^theta}. A draw is
 * one look-up, by the alias method: every key has a slot of equal chance, and gives what it does
 * not need of it to one more popular key.
 */
final class Zipf {
  /** A prime above any count, which scatters the popular ranks over the keys. */
  private static final long SCATTER = 2_654_435_761L;

  private static final long LOW_HALF = 0xFFFF_FFFFL;

  /** The key's own share of its slot in the high half, and the other key in the low half. */
  private final long[] slots;

  Zipf(int count, double theta) {
    double[] needs = new double[count];
    for (int rank = 0; rank < count; rank++) {
      needs[(int) (rank * SCATTER % count)] = Math.pow(rank + 1, -theta);
    }
    double slot = Arrays.stream(needs).sum() / count;
    Deque<Integer> rare = new ArrayDeque<>();
    Deque<Integer> popular = new ArrayDeque<>();
    slots = new long[count];
    for (int key = 0; key < count; key++) {
      slots[key] = key;
      (needs[key] < slot ? rare : popular).push(key);
    }
    while (!rare.isEmpty() && !popular.isEmpty()) {
      int giver = rare.pop();
      int taker = popular.pop();
      slots[giver] = (long) (needs[giver] / slot * LOW_HALF) << 32 | taker;
      needs[taker] -= slot - needs[giver];
      (needs[taker] < slot ? rare : popular).push(taker);
    }
  }

  int key(Dice dice) {
    long bits = dice.bits();
    int key = (int) (((bits >>> 32) * slots.length) >>> 32);
    return (bits & LOW_HALF) < slots[key] >>> 32 ? key : (int) slots[key];
  }
}
