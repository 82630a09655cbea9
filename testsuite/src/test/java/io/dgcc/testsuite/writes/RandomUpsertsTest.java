package io.dgcc.testsuite.writes;

import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Ordering;
import io.dgcc.testsuite.batches.Sql;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random upserts and RETURNING give SQLite's answers, which has them from PostgreSQL. {@code
 * -Dseeds=N} tries more.
 */
class RandomUpsertsTest {
  private Random random;

  static LongStream seeds() {
    return Twins.seeds(5);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void giveSqlitesAnswers(long seed) throws Exception {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
    String key = one("a", "a, b");
    List<String> schema =
        List.of(
            "CREATE TABLE t (a INT NOT NULL, b INT NOT NULL, u INT UNIQUE, n INT DEFAULT 1%s, g INT GENERATED ALWAYS AS (n + u), PRIMARY KEY (%s))"
                .formatted(one("", " CHECK (n <> 4)"), key));
    List<String> writes =
        Stream.generate(() -> write(key) + one("", "", " RETURNING *", " RETURNING g, a + n"))
            .limit(14)
            .toList();
    try (Connection sqlite = DriverManager.getConnection("jdbc:sqlite::memory:")) {
      Sql.execute(sqlite, schema.get(0));
      long changes =
          Twins.compare(
              random,
              schema,
              writes,
              List.of("SELECT * FROM t"),
              sql -> answer(sqlite, sql),
              answer -> answer.startsWith("error 23") ? "refused" : answer);
      assertTrue(changes > 20, changes + " writes changed rows");
    }
  }

  private static String answer(Connection sqlite, String sql) throws SQLException {
    try (Statement statement = sqlite.createStatement()) {
      if (!statement.execute(sql)) {
        return "count " + statement.getUpdateCount();
      }
      List<String> rows = Sql.rows(statement.getResultSet());
      return rows.isEmpty() ? "no rows" : String.join("; ", Ordering.natural().sortedCopy(rows));
    } catch (SQLException failure) {
      if (failure.getMessage().contains("constraint failed")) {
        return "error 23";
      }
      throw failure;
    }
  }

  private String write(String key) {
    String insert =
        "INSERT INTO t (a, b, u, n) VALUES (?1, ?2, %s, %s)"
            .formatted(one("?3", "?1 + ?3", "NULL"), one("?2", "?3", "1"));
    String set =
        one("n", "n", "n", "u", "b")
            + " = "
            + one(
                "t.n + excluded.n",
                "excluded.n",
                "excluded.a + 1",
                "COALESCE(excluded.g, t.g, 0)",
                "?3");
    return switch (random.nextInt(8)) {
      case 0 ->
          insert
              + ", (?2, ?1, ?3 + 1, 0) ON CONFLICT "
              + one("", "(u)", "(" + key + ")")
              + " DO NOTHING";
      // Two rows that could meet one are an error in PostgreSQL, and none in SQLite.
      case 1 -> insert + ", (?1 + 6, ?2, NULL, ?3) ON CONFLICT (" + key + ") DO UPDATE SET " + set;
      case 2, 3, 4 ->
          insert
              + " ON CONFLICT ("
              + one(key, key, "u")
              + ") DO UPDATE SET "
              + set
              + one("", " WHERE t.n <> excluded.n", " WHERE t.u > ?1");
      case 5 -> "UPDATE t SET n = n + 1 WHERE " + one("a", "b", "u") + " = ?1";
      default -> "DELETE FROM t WHERE " + one("a", "b", "n") + " = ?1";
    };
  }

  private String one(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
