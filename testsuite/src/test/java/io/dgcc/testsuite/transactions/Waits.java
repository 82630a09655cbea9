package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** Waits for a state, so that no test depends on how long anything takes. */
public final class Waits {
  private Waits() {}

  public static void until(BooleanSupplier condition) throws InterruptedException {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      assertTrue(System.nanoTime() - start < TimeUnit.SECONDS.toNanos(30), "The state never came");
      Thread.sleep(1);
    }
  }
}
