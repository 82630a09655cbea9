package example.shop;

import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.stereotype.Component;

/** Threads that check out random baskets as fast as they can. */
@Component
class Customers {
  @ConfigurationProperties("shop")
  record Load(int warmUpRounds, List<Integer> threads, Duration round) {}

  private final Checkout checkout;
  private final Books books;
  private final Load load;

  Customers(Checkout checkout, Books books, Load load) {
    this.checkout = checkout;
    this.books = books;
    this.load = load;
  }

  /** Accepted checkouts a second, for each number of threads. */
  Map<Integer, Long> measure() throws InterruptedException, ExecutionException {
    for (int i = 0; i < load.warmUpRounds(); i++) {
      round(load.threads().get(i % load.threads().size()));
    }
    Map<Integer, Long> rates = new LinkedHashMap<>();
    for (int threads : load.threads()) {
      rates.put(threads, round(threads));
    }
    return rates;
  }

  /** Starts from full shelves, and checks the books at the end. */
  private long round(int threads) throws InterruptedException, ExecutionException {
    books.open();
    AtomicLong numbers = new AtomicLong();
    long start = System.nanoTime();
    long end = start + load.round().toNanos();
    long accepted = 0;
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      Callable<Long> customer = () -> shop(numbers, end);
      for (Future<Long> each : pool.invokeAll(Collections.nCopies(threads, customer))) {
        accepted += each.get();
      }
    } finally {
      pool.shutdown();
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    books.check(accepted);
    return Math.round(accepted / seconds);
  }

  private long shop(AtomicLong numbers, long end) {
    long accepted = 0;
    while (accepted == 0 || System.nanoTime() - end < 0) {
      try {
        checkout.buy(basket(numbers.incrementAndGet()));
        accepted++;
      } catch (Checkout.Refused e) {
        // The next customer may have more luck.
      }
    }
    return accepted;
  }

  /** One to five products, of which the low numbers are the more popular. */
  private static Basket basket(long number) {
    Random random = ThreadLocalRandom.current();
    TreeMap<Integer, Integer> lines = new TreeMap<>();
    for (int left = 1 + random.nextInt(5); left > 0; left--) {
      double draw = random.nextDouble();
      lines.put(1 + (int) (draw * draw * Books.PRODUCTS), 1 + random.nextInt(3));
    }
    return new Basket(
        number,
        1 + random.nextInt(Books.CUSTOMERS),
        List.copyOf(lines.keySet()),
        List.copyOf(lines.values()));
  }
}
