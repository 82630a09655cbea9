package io.dgcc.storage.row;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Equal-sized places, handed to each worker a few at a time so that taking one needs no latch.
 * Places come back to the worker, while they are in its cache, and beyond a handful to a common
 * stock.
 */
final class Pool {
  /** Reads some places into the cache. The result means nothing. */
  interface Reader {
    long read(long[] places, int count);
  }

  static final int NO_WORKER = -1;

  private static final int MOST_AT_ONCE = 64;

  private final LongSupplier fresh;
  private final Reader touch;
  private final int atOnce;

  private final LongStack free = new LongStack();

  /** The last is shared by those who are no worker. */
  private final @Nullable LongStack[] hands;

  /**
   * Makes a pool that gets a never-used place, of {@code placeBytes}, from {@code fresh}. Used
   * places are long out of the cache, so it reads a handful at once with {@code touch} and the
   * waits overlap.
   */
  Pool(int workers, int placeBytes, LongSupplier fresh, Reader touch) {
    this.touch = touch;
    this.fresh = fresh;
    this.atOnce = Math.max(1, Math.min(MOST_AT_ONCE, 4096 / placeBytes));
    this.hands = new LongStack[workers + 1];
  }

  long take(int worker) {
    if (worker != NO_WORKER) {
      return takeFromHand(worker);
    }
    synchronized (this) {
      return takeFromHand(hands.length - 1);
    }
  }

  private long takeFromHand(int worker) {
    LongStack hand = hands[worker];
    if (hand == null) {
      hand = new LongStack();
      hands[worker] = hand;
    }
    if (hand.size() == 0) {
      refill(hand);
      hand.sink += touch.read(hand.items(), hand.size());
    }
    return hand.pop();
  }

  private synchronized void refill(LongStack hand) {
    while (hand.size() < atOnce && free.size() > 0) {
      hand.push(free.pop());
    }
    if (hand.size() == 0) {
      long[] places = new long[atOnce];
      int count = 0;
      try {
        for (; count < atOnce; count++) {
          places[count] = fresh.getAsLong();
        }
      } finally {
        // The places that came before a refusal must not be lost.
        while (count > 0) {
          hand.push(places[--count]);
        }
      }
    }
  }

  /** Takes a place back. The worker, if one is named, must not be taking one meanwhile. */
  void give(long place, int worker) {
    LongStack hand = worker == NO_WORKER ? null : hands[worker];
    if (hand == null) {
      synchronized (this) {
        free.push(place);
      }
      return;
    }
    hand.push(place);
    if (hand.size() >= 2 * atOnce) {
      spill(hand);
    }
  }

  private synchronized void spill(LongStack hand) {
    while (hand.size() > atOnce) {
      free.push(hand.pop());
    }
  }

  synchronized int freeCount() {
    return free.size();
  }
}
