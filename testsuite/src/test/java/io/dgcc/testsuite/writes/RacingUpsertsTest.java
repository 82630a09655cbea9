package io.dgcc.testsuite.writes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.Multiset;
import io.dgcc.testsuite.batches.Sql;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Upserts from many threads lose no addition, and never fail for a duplicate. */
class RacingUpsertsTest {
  private static final int THREADS = 4;
  private static final int ROUNDS = 120;
  private static final List<String> UPSERTS =
      List.of(
          "INSERT INTO hits (k, code, n) VALUES (?1, ?1, 1) ON CONFLICT (k) DO UPDATE SET n = hits.n + 1 WHERE hits.n >= 0 RETURNING n",
          "INSERT INTO hits (k, code, n) VALUES (?1, ?1, 1) ON CONFLICT (code) DO UPDATE SET n = hits.n + excluded.n RETURNING n",
          "INSERT INTO hits (k, code, n) VALUES (?1, ?1, 1) ON DUPLICATE KEY UPDATE n = n + 1 RETURNING n",
          "CALL hit(?1)");

  @ParameterizedTest
  @ValueSource(strings = {"SERIALIZABLE", "READ_COMMITTED"})
  void eachAdditionSeesAllBeforeIt(String level) throws Exception {
    String url = "jdbc:dgcc:mem:racing" + level + ";lockTimeout=60000;isolation=" + level;
    ExecutorService threads = Executors.newFixedThreadPool(THREADS);
    try (Connection setup = DriverManager.getConnection(url)) {
      Sql.execute(
          setup,
          "CREATE TABLE hits (k INT PRIMARY KEY, code INT UNIQUE, n INT)",
          "CREATE TABLE seen (k INT, part INT, n INT, UNIQUE NULLS NOT DISTINCT (k, part))",
          "CREATE TRIGGER echoed AFTER UPDATE ON hits REFERENCING NEW AS r FOR EACH ROW INSERT INTO seen VALUES (r.k, NULL, 1) ON CONFLICT (k, part) DO UPDATE SET n = seen.n + 1",
          "CREATE TABLE once (k INT PRIMARY KEY)",
          "CREATE PROCEDURE hit(IN p INT) INSERT INTO hits VALUES (p, p, 1) ON CONFLICT (k) DO UPDATE SET n = hits.n + 1 RETURNING n");
      CyclicBarrier together = new CyclicBarrier(THREADS);
      List<Future<List<String>>> answers = new ArrayList<>();
      for (int thread = 0; thread < THREADS; thread++) {
        Random random = new Random(thread);
        answers.add(threads.submit(() -> client(url, random, together)));
      }
      Multiset<String> found = HashMultiset.create();
      for (Future<List<String>> answer : answers) {
        found.addAll(answer.get());
      }
      assertEquals(
          ImmutableMultiset.<String>builder()
              .addCopies("1", ROUNDS)
              .addCopies("2", ROUNDS)
              .addCopies("3", ROUNDS)
              .addCopies("4", ROUNDS)
              .addCopies("first", ROUNDS)
              .build(),
          found);
      assertEquals(
          List.of(ROUNDS + "|3|3"), Sql.rows(setup, "SELECT COUNT(*), MIN(n), MAX(n) FROM seen"));
    } finally {
      threads.shutdownNow();
    }
  }

  private static List<String> client(String url, Random random, CyclicBarrier together)
      throws Exception {
    List<String> answers = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection(url)) {
      for (int key = 0; key < ROUNDS; key++) {
        together.await(1, TimeUnit.MINUTES);
        connection.setAutoCommit(random.nextInt(4) == 0);
        answers.addAll(run(connection, UPSERTS.get(random.nextInt(UPSERTS.size())), key));
        answers.addAll(
            run(
                connection,
                "INSERT INTO once VALUES (?1) ON CONFLICT DO NOTHING RETURNING 'first'",
                key));
      }
    }
    return answers;
  }

  private static List<String> run(Connection connection, String sql, int key) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      statement.setInt(1, key);
      statement.execute();
      List<String> rows = Sql.rows(statement.getResultSet());
      if (!connection.getAutoCommit()) {
        // Others meet the row while it is held.
        LockSupport.parkNanos(100_000);
        connection.commit();
      }
      return rows;
    }
  }
}
