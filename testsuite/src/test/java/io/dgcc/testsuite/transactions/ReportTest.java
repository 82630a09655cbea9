package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableList;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Beside every kind of writer, a report sees whole transfers, and an old snapshot one state. */
class ReportTest extends SharedDatabase {
  private static final int ACCOUNTS = 400;
  private static final int ROUNDS = 20;
  private static final String SCHEMA =
      """
      CREATE TABLE account (id INT PRIMARY KEY, balance INT, code INT UNIQUE, note VARCHAR);
      CREATE INDEX by_balance ON account (balance);
      CREATE INDEX by_note ON account (note DESC, balance);
      INSERT INTO account SELECT x, 0, x, 'the balance is 0' FROM SYSTEM_RANGE(0, %d);
      CREATE PROCEDURE transfer(IN payer INT, IN payee INT, IN amount INT) MODIFIES SQL DATA BEGIN ATOMIC
        UPDATE account SET balance = balance - amount, note = 'the balance is ' || (balance - amount) WHERE id = payer;
        UPDATE account SET balance = balance + amount, note = 'the balance is ' || (balance + amount), code = -1 - code WHERE id = payee;
      END;
      CREATE PROCEDURE renew(IN who INT) MODIFIES SQL DATA BEGIN ATOMIC
        DECLARE had INT;
        SELECT balance INTO had FROM account WHERE id = who;
        DELETE FROM account WHERE id = who;
        INSERT INTO account VALUES (who, had, who, 'the balance is ' || had);
      END"""
          .formatted(ACCOUNTS - 1);

  /** Each finds all rows, by its own index and direction. */
  private static final ImmutableList<String> SEARCHES =
      Stream.of(
              "id >= 0 ORDER BY id",
              "code > -9999 ORDER BY code",
              "balance > -99999999 ORDER BY balance",
              "note > 'a' ORDER BY note")
          .flatMap(search -> Stream.of(search, search + " DESC"))
          .collect(ImmutableList.toImmutableList());

  static Stream<Arguments> runs() {
    return seeds()
        .boxed()
        .flatMap(seed -> Stream.of("auto", "calls", "pieces").map(way -> Arguments.of(way, seed)));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void reportsBalance(String execution, long seed) throws Exception {
    open(";execution=" + execution, SCHEMA);
    Random random = new Random(seed);
    Connection oldest = readOnlyTransaction();
    List<String> first = report(oldest, SEARCHES.get(0), 0);
    AtomicBoolean done = new AtomicBoolean();
    Connection pipelined = connect("");
    Connection interactive = transaction();
    Connection fresh = connect("");
    Connection committed = connect(";AUTOCOMMIT=FALSE;isolation=READ_COMMITTED");
    List<Future<?>> others =
        List.of(
            repeatUntil(done::get, () -> transfer(pipelined, random)),
            repeatUntil(done::get, () -> transferByHand(interactive, random)),
            repeatUntil(
                done::get,
                () ->
                    report(
                        random.nextBoolean() ? fresh : committed,
                        SEARCHES.get(random.nextInt(SEARCHES.size())),
                        7 * random.nextInt(2))));
    Connection reader = readOnlyTransaction();
    for (int round = 0; round < ROUNDS; round++) {
      List<String> seen = report(reader, SEARCHES.get(0), 0);
      transfer(owner, random);
      for (String search : SEARCHES) {
        assertEquals(seen, report(reader, search, 7 * random.nextInt(2)), search);
      }
      int id = random.nextInt(ACCOUNTS);
      String row = text(reader, "SELECT * FROM account WHERE id = ?", id);
      assertTrue(seen.contains(row), row);
      assertEquals(row, text(reader, "SELECT * FROM account WHERE code IN (?, ?)", id, -1 - id));
      assertEquals(ACCOUNTS, number(reader, "SELECT COUNT(*) FROM account"));
      assertEquals(ACCOUNTS, number(owner, "SELECT COUNT(*) FROM account"));
      assertEquals(first, report(oldest, SEARCHES.get(round % SEARCHES.size()), 0));
      reader.commit();
    }
    done.set(true);
    join(others);
    assertNotEquals(first, report(owner, SEARCHES.get(0), 0));
  }

  private static Void transfer(Connection connection, Random random) throws Exception {
    pipeline(
        connection,
        "transfer",
        100,
        i ->
            new Object[] {random.nextInt(ACCOUNTS), random.nextInt(ACCOUNTS), random.nextInt(100)});
    pipeline(connection, "renew", 10, i -> new Object[] {random.nextInt(ACCOUNTS)});
    return null;
  }

  private static Void transferByHand(Connection connection, Random random) throws SQLException {
    try {
      for (int amount : List.of(-5, 5)) {
        Savepoint mark = connection.setSavepoint();
        run(connection, "DELETE FROM account WHERE id = " + random.nextInt(ACCOUNTS));
        connection.rollback(mark);
        run(
            connection,
            "UPDATE account SET balance = balance + %1$d, note = 'the balance is ' || (balance + %1$d) WHERE id = %2$d"
                .formatted(amount, random.nextInt(ACCOUNTS)));
      }
      if (random.nextInt(4) > 0) {
        connection.commit();
      }
    } catch (SQLException e) {
      assertEquals("40001", e.getSQLState(), e::toString);
    }
    connection.rollback();
    return null;
  }

  /** The rows in one fixed order, after a check that each is whole and that they add up. */
  private static List<String> report(Connection connection, String search, int fetchSize)
      throws SQLException {
    List<String> seen = new ArrayList<>();
    Set<Integer> ids = new HashSet<>();
    long total = 0;
    try (Statement statement = connection.createStatement()) {
      statement.setFetchSize(fetchSize);
      ResultSet rows = statement.executeQuery("SELECT * FROM account WHERE " + search);
      while (rows.next()) {
        assertTrue(ids.add(rows.getInt(1)), search);
        assertEquals("the balance is " + rows.getInt(2), rows.getString(4), search);
        total += rows.getInt(2);
        seen.add(
            rows.getInt(1) + "|" + rows.getInt(2) + "|" + rows.getInt(3) + "|" + rows.getString(4));
      }
    }
    assertEquals(ACCOUNTS, seen.size(), search);
    assertEquals(0, total, search);
    Collections.sort(seen);
    return seen;
  }

  @Test
  void aScriptIsOfOneStateAndWaitsForNoWriter() throws Exception {
    open("", SCHEMA + "; CREATE TABLE pending (n INT)");
    run(transaction(), "INSERT INTO pending VALUES (1)");
    AtomicBoolean done = new AtomicBoolean();
    Connection writer = connect("");
    Random random = new Random(1);
    Future<?> writing = repeatUntil(done::get, () -> transfer(writer, random));
    for (int round = 0; round < 5; round++) {
      try (Connection copy = DriverManager.getConnection("jdbc:dgcc:mem:");
          ResultSet script = owner.createStatement().executeQuery("SCRIPT")) {
        while (script.next()) {
          run(copy, script.getString(1));
        }
        report(copy, SEARCHES.get(0), 0);
        assertEquals(0, number(copy, "SELECT COUNT(*) FROM pending"));
      }
    }
    done.set(true);
    writing.get();
  }
}
