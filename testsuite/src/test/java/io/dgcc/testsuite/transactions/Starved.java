package io.dgcc.testsuite.transactions;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A process that fills its heap again and again while clients commit. It writes the number of each
 * answered call to its output, in a way that needs no memory.
 */
final class Starved {
  static final String SCHEMA =
      """
      CREATE TABLE debit (id INT PRIMARY KEY, note VARCHAR UNIQUE);
      CREATE TABLE credit (id INT PRIMARY KEY, place INT);
      CREATE TABLE total (id INT PRIMARY KEY, n INT);
      INSERT INTO total VALUES (1, 0);
      CREATE PROCEDURE post(IN k INT) MODIFIES SQL DATA BEGIN ATOMIC
        UPDATE total SET n = n + 1 WHERE id = 1;
        INSERT INTO debit VALUES (k, k || REPEAT('x', 100));
        INSERT INTO credit SELECT k, n FROM total WHERE id = 1;
      END""";
  private static final int ROUNDS = 3;

  private final OutputStream answers = new FileOutputStream(FileDescriptor.out);
  private final ByteBuffer number = ByteBuffer.allocate(Integer.BYTES);
  private final AtomicInteger ids = new AtomicInteger();
  private final CountDownLatch warm = new CountDownLatch(200);
  private final Object[] ballast = new Object[10_000];

  private Starved() {}

  public static void main(String[] arguments) throws Exception {
    Starved process = new Starved();
    Runtime runtime = Runtime.getRuntime();
    // Loads the classes that halting needs, while there is room for them.
    runtime.addShutdownHook(new Thread(() -> {}));
    for (int client = 0; client < 3; client++) {
      Connection connection = DriverManager.getConnection(arguments[0]);
      int kind = client;
      new Thread(() -> process.post(connection, kind)).start();
    }
    process.warm.await();
    Random random = new Random(Long.parseLong(arguments[1]));
    for (int round = 0; round < ROUNDS; round++) {
      process.starve(random.nextInt(40));
    }
    runtime.halt(0);
  }

  /** Leaves a little room, so that calls get some way before they run out. */
  private void starve(int spared) throws InterruptedException {
    int used = 0;
    for (int size = 1 << 20; size >= 256; size /= 16) {
      try {
        while (used < ballast.length) {
          ballast[used] = new byte[size];
          used++;
        }
      } catch (OutOfMemoryError full) {
        // Smaller blocks may still fit.
      }
    }
    Arrays.fill(ballast, Math.max(0, used - spared), used, null);
    Thread.sleep(100);
    Arrays.fill(ballast, null);
    Thread.sleep(30);
  }

  private void post(Connection connection, int kind) {
    while (true) {
      int id = ids.incrementAndGet();
      try {
        switch (kind) {
          case 0 -> SharedDatabase.run(connection, "CALL post(" + id + ")");
          case 1 -> SharedDatabase.procedure(connection, "post").submit(id).get();
          default -> {
            connection.setAutoCommit(false);
            connection.rollback();
            SharedDatabase.run(connection, "CALL post(" + id + ")");
            connection.commit();
          }
        }
        answer(id);
      } catch (Exception | Error unanswered) {
        // The call may have happened or not, but not in part.
      }
    }
  }

  @SuppressWarnings("ByteBufferBackingArray") // It wraps a whole array.
  private synchronized void answer(int id) throws IOException {
    answers.write(number.putInt(0, id).array());
    warm.countDown();
  }
}
