package io.dgcc.testsuite.durability;

import static io.dgcc.testsuite.durability.Databases.*;

import com.google.common.base.Stopwatch;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.dgcc.driver.CallResult;
import io.dgcc.driver.Procedure;
import io.dgcc.recovery.Verification;
import io.dgcc.recovery.disk.Disk;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.LongSummaryStatistics;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Measures replay against the first run, and the waits of a client during a checkpoint of 1 GB. */
final class Figures {
  private static final int ROWS = 1_000_000;
  private static final int ACCOUNTS = 10_000;
  private static final int TRANSFERS = 3_000_000;
  private static final String NO_CHECKPOINTS = ";checkpointSize=" + (1L << 40);

  private Figures() {}

  public static void main(String[] arguments) throws Exception {
    Path root = Files.createTempDirectory("dgcc-figures");
    try {
      for (int round = 0; round < 3; round++) {
        replay(root.resolve("first" + round), root.resolve("crashed" + round));
      }
      checkpoint(root.resolve("large"));
    } finally {
      MoreFiles.deleteRecursively(root, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private static void replay(Path home, Path crashed) throws Exception {
    long firstMillis;
    try (Connection connection =
        DriverManager.getConnection("jdbc:dgcc:file:" + home + NO_CHECKPOINTS)) {
      run(
          connection,
          "CREATE TABLE account (id INT PRIMARY KEY, balance BIGINT)",
          "CREATE PROCEDURE add_account(IN n INT) MODIFIES SQL DATA BEGIN ATOMIC INSERT INTO account VALUES (n, 0); END",
          """
          CREATE PROCEDURE transfer(IN src INT, IN dst INT, IN amount INT) MODIFIES SQL DATA BEGIN ATOMIC
            UPDATE account SET balance = balance - amount WHERE id = src;
            UPDATE account SET balance = balance + amount WHERE id = dst;
          END""");
      pipeline(procedure(connection, "add_account"), ACCOUNTS, n -> new Object[] {n});
      SplittableRandom random = new SplittableRandom(1);
      firstMillis =
          pipeline(
              procedure(connection, "transfer"),
              TRANSFERS,
              n -> new Object[] {random.nextInt(ACCOUNTS), random.nextInt(ACCOUNTS), 5});
      copyFiles(home, crashed);
    }
    long logBytes = Verification.of(Disk.local(), crashed).logBytes();
    System.out.printf(
        "%,d transfers, %,d bytes of log: first run %,d ms, opening with replay %,d ms%n",
        TRANSFERS, logBytes, firstMillis, openingMillis(crashed));
  }

  private static void checkpoint(Path home) throws Exception {
    String url = "jdbc:dgcc:file:" + home + NO_CHECKPOINTS;
    try (Connection connection = DriverManager.getConnection(url);
        Connection other = DriverManager.getConnection(url)) {
      run(
          connection,
          "CREATE TABLE wide (id INT PRIMARY KEY"
              + IntStream.range(0, 10)
                  .mapToObj(i -> ", c" + i + " VARCHAR(100)")
                  .collect(Collectors.joining())
              + ")",
          "CREATE PROCEDURE add_row(IN n INT) MODIFIES SQL DATA BEGIN ATOMIC INSERT INTO wide VALUES (n"
              + ", REPEAT('x', 100)".repeat(10)
              + "); END",
          "CREATE PROCEDURE touch(IN n INT) MODIFIES SQL DATA BEGIN ATOMIC UPDATE wide SET c3 = REPEAT('y', 100) WHERE id = n; END");
      pipeline(procedure(connection, "add_row"), ROWS, n -> new Object[] {n});
      Procedure touch = procedure(connection, "touch");
      for (int round = 0; round < 3; round++) {
        report(
            "no checkpoint",
            touch,
            new CompletableFuture<Void>().completeOnTimeout(null, 3, TimeUnit.SECONDS));
        FutureTask<Void> checkpoint =
            new FutureTask<>(
                () -> {
                  run(other, "CHECKPOINT");
                  return null;
                });
        new Thread(checkpoint).start();
        report("a checkpoint", touch, checkpoint);
      }
    }
    System.out.printf(
        "opening a checkpoint of %,d bytes: %,d ms%n",
        Verification.of(Disk.local(), home).checkpointBytes(), openingMillis(home));
  }

  /** Makes one durable write after another until {@code end}, and prints how long they waited. */
  private static void report(String during, Procedure touch, Future<?> end) throws Exception {
    SplittableRandom random = new SplittableRandom(1);
    LongSummaryStatistics waits = new LongSummaryStatistics();
    while (!end.isDone()) {
      long start = System.nanoTime();
      touch.submit(random.nextInt(ROWS)).join();
      waits.accept(System.nanoTime() - start);
    }
    end.get();
    System.out.printf(
        "during %s: %,d calls in %,.0f ms, longest wait %.1f ms%n",
        during, waits.getCount(), waits.getSum() / 1e6, waits.getMax() / 1e6);
  }

  private static long pipeline(Procedure procedure, int calls, IntFunction<Object[]> arguments)
      throws SQLException {
    Stopwatch watch = Stopwatch.createStarted();
    CompletableFuture<CallResult> last = null;
    for (int n = 0; n < calls; n++) {
      last = procedure.submit(arguments.apply(n));
    }
    last.join();
    return watch.elapsed().toMillis();
  }

  private static long openingMillis(Path directory) throws SQLException {
    Stopwatch watch = Stopwatch.createStarted();
    Connection connection = open(directory);
    long millis = watch.elapsed().toMillis();
    connection.close();
    return millis;
  }
}
