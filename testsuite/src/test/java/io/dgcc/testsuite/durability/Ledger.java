package io.dgcc.testsuite.durability;

import static io.dgcc.testsuite.durability.Databases.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.CallResult;
import io.dgcc.driver.Procedure;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * Clients that number their transactions, in tables whose totals must agree. As a program, it runs
 * them on a directory and prints "client number" for each answer, until it is killed.
 */
final class Ledger {
  static final int CLIENTS = 3;

  private Ledger() {}

  static void create(Connection connection) throws SQLException {
    run(
        connection,
        "CREATE TABLE client (id INT PRIMARY KEY, done BIGINT NOT NULL)",
        "CREATE TABLE entry (client_id INT, n BIGINT, note VARCHAR(99))",
        "INSERT INTO client VALUES (0, 0), (1, 0), (2, 0)",
        """
        CREATE PROCEDURE post(IN who INT, IN serial BIGINT) MODIFIES SQL DATA BEGIN ATOMIC
          UPDATE client SET done = done + 1 WHERE id = who;
          INSERT INTO entry VALUES (who, serial, CAST(CURRENT_TIMESTAMP AS VARCHAR(99)));
        END""");
  }

  /** Client 0 pipelines a procedure, 1 calls it and waits, and 2 runs interactive transactions. */
  static void work(Connection connection, int client, BooleanSupplier goOn, LongConsumer answered)
      throws SQLException {
    long serial = number(connection, "SELECT done FROM client WHERE id = " + client);
    Procedure post = procedure(connection, "post");
    connection.setAutoCommit(client != 2);
    while (goOn.getAsBoolean()) {
      if (client == 2) {
        run(
            connection,
            "UPDATE client SET done = done + 1 WHERE id = 2",
            "INSERT INTO entry VALUES (2, " + ++serial + ", NULL)");
        connection.commit();
      } else {
        List<CompletableFuture<CallResult>> calls = new ArrayList<>();
        for (int i = client == 0 ? 20 : 1; i > 0; i--) {
          calls.add(post.submit(client, ++serial));
        }
        calls.forEach(CompletableFuture::join);
      }
      answered.accept(serial);
    }
  }

  /** Checks that each client's transactions are whole, have no gaps, and include the answered. */
  static void check(Connection connection, long[] answered) throws SQLException {
    for (int client = 0; client < CLIENTS; client++) {
      long done = number(connection, "SELECT done FROM client WHERE id = " + client);
      assertTrue(
          done >= answered[client],
          "client "
              + client
              + " was answered "
              + answered[client]
              + " times, but "
              + done
              + " are left");
      assertEquals(
          List.of(done + "|" + done * (done + 1) / 2),
          rows(
              connection,
              "SELECT COUNT(*), COALESCE(SUM(n), 0) FROM entry WHERE client_id = " + client));
    }
  }

  /** Starts every client on a thread of its own. */
  static CompletableFuture<Void> start(
      String url, BooleanSupplier goOn, BiConsumer<Integer, Long> answered) {
    return CompletableFuture.allOf(
        IntStream.range(0, CLIENTS)
            .mapToObj(
                client ->
                    CompletableFuture.runAsync(
                        () -> {
                          try (Connection connection = DriverManager.getConnection(url)) {
                            work(
                                connection,
                                client,
                                goOn,
                                serial -> answered.accept(client, serial));
                          } catch (SQLException e) {
                            throw new IllegalStateException(e);
                          }
                        },
                        task -> new Thread(task).start()))
            .toArray(CompletableFuture<?>[]::new));
  }

  public static void main(String[] arguments) {
    // An error on standard output means that the parent has gone.
    start(
            "jdbc:dgcc:file:" + arguments[0] + ";checkpointSize=8000",
            () -> !System.out.checkError(),
            (client, serial) -> System.out.println(client + " " + serial))
        .join();
  }
}
