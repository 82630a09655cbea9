package io.dgcc.testsuite.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import io.dgcc.testsuite.oracle.Outcome;
import java.sql.SQLException;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random joins and writes must give H2's rows whatever the plan: under true statistics, under
 * made-up ones, and in a procedure, where assertions hold each to its conflict keys. It takes the
 * options of {@link RandomQueriesTest}.
 */
class RandomJoinsTest {
  private static final int STATEMENTS_PER_SCHEMA = 60;
  private static final int STATISTICS_PER_QUERY = 3;
  private static final int CHANGES_PER_QUERY = 6;

  static LongStream seeds() {
    return RandomQueriesTest.seeds();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreeWithH2(long seed) throws SQLException {
    RandomJoins joins = new RandomJoins(new Random(seed));
    Random statistics = new Random(seed);
    int withRows = 0;
    try (Database h2 = Database.h2(joins.schema);
        Database informed = Database.guarded(joins.schema);
        Database misinformed = Database.guarded(joins.schema)) {
      for (int i = 0; i < STATEMENTS_PER_SCHEMA; i++) {
        boolean writes = i % 4 == 3;
        String sql = writes ? joins.write() : joins.query();
        String where = "-Dqueries.seed=" + seed + " -Dqueries.seeds=1\n" + sql + "\n";
        String expected = run(h2, sql, sql);
        withRows += writes || expected.equals("[no rows]") ? 0 : 1;
        if (writes) {
          informed.run("CREATE OR REPLACE PROCEDURE p() MODIFIES SQL DATA " + sql);
        }
        assertEquals(expected, run(informed, writes ? "CALL p()" : sql, sql), where);
        for (int round = 0; round < (writes ? 1 : STATISTICS_PER_QUERY); round++) {
          misinformed.misinform(statistics.nextLong());
          assertEquals(
              expected,
              run(misinformed, sql, sql),
              () -> where + misinformed.run("EXPLAIN " + sql).text());
        }
      }
    }
    assertTrue(withRows > STATEMENTS_PER_SCHEMA / 5, "Too few queries give rows");
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aTransactionHoldsAllThatItsPlanRestsOn(long seed) throws SQLException {
    RandomJoins joins = new RandomJoins(new Random(seed));
    int refused = 0;
    try (Database reader = Database.shared("joins" + seed, joins.schema);
        Database writer = Database.shared("joins" + seed, List.of())) {
      reader.connection.setAutoCommit(false);
      for (int i = 0; i < STATEMENTS_PER_SCHEMA / 2; i++) {
        String sql = joins.query();
        reader.misinform(seed * STATEMENTS_PER_SCHEMA + i);
        // A transaction that has not written may read a snapshot, and hold nothing.
        reader.run("DELETE FROM t0 WHERE a = -1 AND id = 0");
        String first = run(reader, sql, sql);
        for (int change = 0; change < CHANGES_PER_QUERY; change++) {
          refused += writer.run(joins.change()).failed() ? 1 : 0;
        }
        assertEquals(
            first, run(writer, sql, sql), () -> sql + "\n" + reader.run("EXPLAIN " + sql).text());
        reader.connection.rollback();
      }
    }
    assertTrue(
        refused > 0 && refused < STATEMENTS_PER_SCHEMA / 2 * CHANGES_PER_QUERY,
        refused + " refused");
  }

  /** A query's rows, or all that a write leaves. */
  private static String run(Database database, String sql, String written) {
    Outcome outcome = database.run(sql);
    assertFalse(outcome.failed(), sql + "\n" + outcome);
    if (!written.startsWith("SELECT")) {
      return IntStream.range(0, RandomJoins.TABLES)
          .mapToObj(table -> database.run("SELECT * FROM t" + table + " ORDER BY id").text())
          .collect(Collectors.joining("\n"));
    }
    List<String> rows = Splitter.on("; ").splitToList(outcome.text());
    return (written.contains("ORDER BY") ? rows : rows.stream().sorted().toList()).toString();
  }
}
