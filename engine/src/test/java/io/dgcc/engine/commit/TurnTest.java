package io.dgcc.engine.commit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TurnTest {
  private final Turn turn = new Turn(2);
  private final AtomicInteger takers = new AtomicInteger();
  private final AtomicInteger sharers = new AtomicInteger();

  private static FutureTask<Boolean> start(Runnable work) {
    FutureTask<Boolean> task = new FutureTask<>(work, true);
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
    return task;
  }

  private void awaitWanted(FutureTask<Boolean> by) throws InterruptedException {
    while (!turn.isWanted() && !by.isDone()) {
      Thread.sleep(1);
    }
  }

  @Test
  void sharersGoTogetherAndATakerWaitsForTheLast() throws Exception {
    turn.share(0);
    start(() -> turn.share(0)).get();
    start(() -> turn.share(31)).get();
    sharers.set(3);
    FutureTask<Boolean> taker =
        start(
            () -> {
              turn.take();
              assertEquals(0, sharers.get());
            });
    awaitWanted(taker);
    for (int lane : new int[] {0, 0, 31}) {
      Thread.sleep(2);
      sharers.decrementAndGet();
      turn.unshare(lane);
    }
    taker.get();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aSharerWaitsForTheTaker(int openTransactions) throws Exception {
    // A transaction keeps its lane in use, so that the sharer has no other reason to lock.
    turn.share(3);
    turn.countTransaction(3, openTransactions);
    turn.unshare(3);
    turn.take();
    FutureTask<Boolean> sharer = start(() -> turn.share(3));
    awaitWanted(sharer);
    assertFalse(sharer.isDone());
    start(() -> assertFalse(turn.tryTake())).get();
    turn.release();
    sharer.get();
  }

  @Test
  void anOpenTransactionIsRememberedWhileNobodyShares() {
    turn.share(7);
    turn.countTransaction(7, 1);
    turn.unshare(7);
    for (int i = 0; i < 2; i++) {
      turn.take();
      assertTrue(turn.hasTransactions());
      turn.release();
    }
    turn.take();
    turn.countTransaction(7, -1);
    assertFalse(turn.hasTransactions());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCallerQueuesItsCallIfCallsAreLongOrHavePriorities(boolean areLong) throws Exception {
    turn.take();
    if (areLong) {
      for (int i = 0; i < 100; i++) {
        turn.timed(1_000_000_000);
      }
    } else {
      turn.heedPriorities();
    }
    start(() -> assertFalse(turn.takeForOwnCall())).get();
    turn.release();
    assertTrue(turn.takeForOwnCall());
  }

  @Test
  void aTakerIsAlwaysAlone() throws Exception {
    turn.take();
    turn.countTransaction(0, 1);
    turn.release();
    List<FutureTask<Boolean>> threads = new ArrayList<>();
    for (int seed = 0; seed < 4; seed++) {
      Random random = new Random(seed);
      threads.add(
          start(
              () -> {
                for (int i = 0; i < 30_000; i++) {
                  if (random.nextInt(4) == 0) {
                    takeOnce(random);
                  } else {
                    shareOnce(random);
                  }
                }
              }));
    }
    for (FutureTask<Boolean> thread : threads) {
      thread.get();
    }
  }

  private void takeOnce(Random random) {
    if (random.nextBoolean()) {
      turn.take();
    } else if (!(random.nextBoolean() ? turn.tryTake() : turn.takeForOwnCall())) {
      return;
    }
    try {
      assertEquals(1, takers.incrementAndGet());
      linger(random);
      assertEquals(0, sharers.get());
    } finally {
      takers.decrementAndGet();
      turn.release();
    }
  }

  private void shareOnce(Random random) {
    int lane = Turn.laneOf(31L * random.nextInt(3));
    turn.share(lane);
    try {
      sharers.incrementAndGet();
      linger(random);
      assertEquals(0, takers.get());
    } finally {
      sharers.decrementAndGet();
      turn.unshare(lane);
    }
  }

  private static void linger(Random random) {
    for (int spin = random.nextInt(20); spin > 0; spin--) {
      Thread.onSpinWait();
    }
  }
}
