package io.dgcc.scenarios;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;

/** Runs work from several threads at once. */
public final class Crowd {
  public static final int THREADS = 4;

  /** One thread's part. Its number is unique among all the threads' rounds. */
  public interface Round {
    void run(int number) throws Exception;
  }

  private Crowd() {}

  /** Shares so many rounds among the threads, and fails if any round does. */
  public static void run(int rounds, Round round) throws Exception {
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try {
      CyclicBarrier start = new CyclicBarrier(THREADS);
      List<Callable<Void>> parts = new ArrayList<>();
      for (int thread = 0; thread < THREADS; thread++) {
        int first = thread;
        parts.add(
            () -> {
              start.await();
              for (int number = first; number < rounds; number += THREADS) {
                round.run(number);
              }
              return null;
            });
      }
      for (Future<Void> part : threads.invokeAll(parts, 2, TimeUnit.MINUTES)) {
        part.get();
      }
    } finally {
      threads.shutdownNow();
    }
  }

  /** Waits for what a library's own threads bring about. The limit only ends a hang. */
  public static void await(Callable<Boolean> done) throws Exception {
    Instant limit = Instant.now().plusSeconds(90);
    while (!done.call()) {
      assertTrue(Instant.now().isBefore(limit), "The work was never done");
      Thread.sleep(20);
    }
  }

  /** The numbers of so many rounds. */
  public static List<Integer> numbers(int rounds) {
    return IntStream.range(0, rounds).boxed().toList();
  }

  public static List<Integer> sorted(Collection<Integer> numbers) {
    return numbers.stream().sorted().toList();
  }
}
