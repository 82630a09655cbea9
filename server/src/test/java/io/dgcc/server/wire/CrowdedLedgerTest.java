package io.dgcc.server.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.server.ServerOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Calls, pipelines, transactions and clients that vanish fight over a few rows. Exactly what was
 * answered is kept.
 */
class CrowdedLedgerTest {
  private static final int CLIENTS = 8;
  private static final int ROUNDS = 80;
  private static final int ACCOUNTS = 4;
  private static final String STATE =
      "SELECT (SELECT COUNT(*) FROM entry), SUM(balance), SUM(id * balance) - (SELECT SUM(payee - payer) FROM entry) FROM account";

  @Test
  void everyAnsweredTransferIsKeptOnce(@TempDir Path directory) throws Exception {
    String url = "jdbc:dgcc:file:" + directory;
    int committed = 0;
    ExecutorService pool = Executors.newFixedThreadPool(CLIENTS);
    try (Running running = new Running(url, new ServerOptions())) {
      running.run(
          "CREATE TABLE account (id INT PRIMARY KEY, balance BIGINT)",
          "INSERT INTO account SELECT x, 0 FROM SYSTEM_RANGE(1, " + ACCOUNTS + ")",
          "CREATE TABLE entry (id BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY, payer INT, payee INT)",
          "CREATE PROCEDURE pay(IN a INT, IN b INT) MODIFIES SQL DATA BEGIN ATOMIC "
              + String.join("; ", steps("a", "b"))
              + "; END");
      List<Callable<Integer>> clients = new ArrayList<>();
      for (int seed = 0; seed < CLIENTS; seed++) {
        Random random = new Random(seed);
        clients.add(() -> work(running, random));
      }
      for (Future<Integer> client : pool.invokeAll(clients)) {
        committed += client.get();
      }
      assertEquals(committed + " 0 0", Running.query(running.owner, STATE));
    } finally {
      pool.shutdownNow();
    }
    try (Running again = new Running(url, new ServerOptions())) {
      assertEquals(committed + " 0 0", Running.query(again.owner, STATE));
    }
  }

  private static List<String> steps(Object payer, Object payee) {
    return List.of(
        "UPDATE account SET balance = balance - 1 WHERE id = " + payer,
        "INSERT INTO entry (payer, payee) VALUES (" + payer + ", " + payee + ")",
        "UPDATE account SET balance = balance + 1 WHERE id = " + payee);
  }

  private static int work(Running running, Random random) throws IOException {
    int committed = 0;
    try (Peer peer = running.peer()) {
      for (int round = 0; round < ROUNDS; round++) {
        int payer = 1 + random.nextInt(ACCOUNTS);
        int payee = 1 + random.nextInt(ACCOUNTS);
        List<String> steps = steps(payer, payee);
        List<String> replies = new ArrayList<>();
        switch (random.nextInt(6)) {
          case 0 -> replies.addAll(peer.ask("Q CALL pay(" + payer + ", " + payee + ")"));
          case 1 -> replies.addAll(peer.ask("Q " + String.join("; ", steps)));
          case 2 -> {
            for (String step : steps) {
              peer.send("P |" + step, "B |", "E |");
            }
            replies.addAll(peer.ask("S"));
          }
          case 3 -> {
            try (Peer vanishing = running.peer()) {
              vanishing.send("Q BEGIN", "Q " + steps.get(0), "Q " + steps.get(1));
              vanishing.until(random.nextBoolean() ? "C UPDATE" : "C BEGIN");
            }
            assertTrue(peer.ask("Q SELECT sum(balance) FROM account").contains("D 0"));
            continue;
          }
          default -> {
            peer.ask(random.nextBoolean() ? "Q BEGIN" : "Q BEGIN ISOLATION LEVEL READ COMMITTED");
            for (String step : steps) {
              replies.addAll(peer.ask("Q " + step));
            }
            replies.addAll(peer.ask("Q COMMIT"));
          }
        }
        List<String> errors = replies.stream().filter(reply -> reply.startsWith("E")).toList();
        assertTrue(
            errors.isEmpty() || errors.get(0).matches("E ERROR 40(001|P01)"), replies::toString);
        committed += errors.isEmpty() ? 1 : 0;
      }
    }
    return committed;
  }
}
