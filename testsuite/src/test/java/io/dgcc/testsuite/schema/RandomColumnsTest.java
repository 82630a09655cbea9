package io.dgcc.testsuite.schema;

import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.testsuite.oracle.Outcome;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random views and routines, over so few names that every new column collides with something, give
 * what they give in a twin database whose tables never change.
 */
class RandomColumnsTest {
  private static final int SEEDS = Integer.getInteger("seeds", 12);
  private static final int DEFINITIONS = 14;
  private static final int CHANGES = 8;
  private static final List<String> NAMES = List.of("a", "b", "c", "d", "e", "f", "g");
  private static final List<String> TABLES = List.of("t0", "t1", "t2");

  /** In these, $t is a table or a view, $w a table, $n a name and $q a query. */
  private static final List<String> QUERIES =
      List.of(
          "SELECT * FROM $t",
          "TABLE $t",
          "SELECT * FROM $t ORDER BY 2 DESC, 1, 3 LIMIT 2",
          "SELECT * FROM $t NATURAL JOIN $t y",
          "SELECT * FROM $t x NATURAL FULL JOIN ($q) y",
          "SELECT x.*, y.$n AS $n FROM $t x LEFT JOIN $t y USING ($n)",
          "SELECT $n + 1, $n FROM $t x, $t y",
          "SELECT $n, (SELECT SUM($n) FROM $t i WHERE $n <= $n) AS $n FROM $t",
          "SELECT $n FROM $t x WHERE EXISTS (SELECT * FROM $t x WHERE x.$n = $n)",
          "SELECT $n, COUNT(*) AS g FROM $t GROUP BY $n HAVING g > 1",
          "SELECT $n AS f, COUNT(*) AS g FROM $t GROUP BY f",
          "SELECT COUNT(*) AS $n FROM (SELECT DISTINCT * FROM ($q))",
          "SELECT * FROM $t WHERE ($n, $n, $n) IN (SELECT * FROM $t)",
          "SELECT * FROM ($q) x (e, f, g)",
          "SELECT $n FROM ($q) x, ($q) y",
          "($q) UNION ($q)",
          "($q) EXCEPT (SELECT * FROM $t)",
          "WITH w AS ($q) SELECT * FROM w NATURAL JOIN $t",
          "WITH w (a, e, f) AS ($q)\n SELECT $n FROM w, $t");

  private static final List<String> STATEMENTS =
      List.of(
          "$q",
          "UPDATE $w SET $n = $n + e WHERE $n <= f",
          "DELETE FROM $w WHERE $n = e AND $n IN (SELECT $n FROM $t)",
          "INSERT INTO $w VALUES (e, f, $n)",
          "INSERT INTO $w $q",
          "MERGE INTO $w KEY ($n) VALUES (7, 8, 9)",
          "MERGE INTO $w x USING (VALUES 1, 5) s (g) ON $n = g WHEN MATCHED THEN UPDATE SET $n = e WHEN NOT MATCHED THEN INSERT VALUES (g, e, f)",
          "SELECT * INTO e, f, g FROM $t ORDER BY 1, 2, 3 LIMIT 1",
          "SET g = (SELECT SUM($n + p.g) FROM $t p)",
          "FOR r AS SELECT * FROM $t DO SET g = g + e + $n + (SELECT COUNT(*) FROM $t WHERE $n < $n); END FOR",
          "BEGIN DECLARE d INT DEFAULT 1; DECLARE k CURSOR FOR SELECT * FROM $t WHERE $n > d ORDER BY 1, 2, 3;\n OPEN k; FETCH k INTO e, f, g; END");

  private final Random random = new Random();
  private final List<String> relations = new ArrayList<>(TABLES);

  /** The statements that show what the views and routines do. */
  private final List<String> probes = new ArrayList<>();

  /** Each table's first columns, under the names that they have now. */
  private final Map<String, List<String>> firstColumns = new LinkedHashMap<>();

  static IntStream seeds() {
    return IntStream.range(0, SEEDS);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void definitionsKeepTheirMeaning(int seed, @TempDir Path directory) throws SQLException {
    random.setSeed(seed);
    String url = "jdbc:dgcc:file:" + directory.resolve("home");
    String dump = "'" + directory.resolve("dump.sql") + "'";
    List<String> wanted;
    try (Connection changing = DriverManager.getConnection(url);
        Connection twin = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      for (String sql : define(twin)) {
        run(changing, sql);
      }
      wanted = answers(twin);
      for (int i = 0; i < CHANGES; i++) {
        String change = change(changing);
        assertIterableEquals(wanted, answers(changing), "seed " + seed + ", after " + change);
      }
      run(changing, "SCRIPT TO " + dump);
      run(changing, "SHUTDOWN IMMEDIATELY");
    }
    try (Connection replayed = DriverManager.getConnection(url)) {
      assertIterableEquals(wanted, answers(replayed), "seed " + seed + ", replayed");
      run(replayed, "CHECKPOINT");
    }
    try (Connection reopened = DriverManager.getConnection(url);
        Connection loaded = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      assertIterableEquals(wanted, answers(reopened), "seed " + seed + ", from a checkpoint");
      run(loaded, "RUNSCRIPT FROM " + dump);
      assertIterableEquals(wanted, answers(loaded), "seed " + seed + ", from a dump");
    }
  }

  /** Makes tables, views and procedures, and gives the statements that did so. */
  private List<String> define(Connection twin) throws SQLException {
    List<String> script = new ArrayList<>();
    for (String table : TABLES) {
      List<String> columns = new ArrayList<>(NAMES.subList(0, 4));
      columns.remove(TABLES.indexOf(table));
      Collections.shuffle(columns, random);
      firstColumns.put(table, columns);
      script.add("CREATE TABLE " + table + " (" + String.join(" INT, ", columns) + " INT)");
      for (int row = 0; row < 4; row++) {
        script.add(
            "INSERT INTO %s VALUES (%d, %d, %d)"
                .formatted(table, random.nextInt(3), random.nextInt(3), random.nextInt(3)));
      }
    }
    for (String sql : script) {
      run(twin, sql);
    }
    for (int i = 0; i < DEFINITIONS; i++) {
      boolean view = i % 2 == 0;
      String template =
          view
              ? "CREATE VIEW v" + i + " AS " + pick(QUERIES)
              : "CREATE PROCEDURE p"
                  + i
                  + "(e INT, f INT) p: BEGIN DECLARE g INT DEFAULT 0;\n"
                  + pick(STATEMENTS)
                  + "; SELECT e, f, g; END";
      script.add(firstThatCompiles(twin, template));
      probes.add(view ? "SELECT * FROM v" + i : "CALL p" + i + "(1, 2)");
      if (view) {
        relations.add("v" + i);
      }
    }
    return script;
  }

  private String firstThatCompiles(Connection twin, String template) {
    for (int attempt = 0; attempt < 1_000; attempt++) {
      String sql = filled(template);
      if (!Outcome.of(twin, sql).failed()) {
        return sql;
      }
    }
    throw new AssertionError("Nothing compiles of " + template);
  }

  private String filled(String template) {
    return Pattern.compile("\\$.")
        .matcher(template)
        .replaceAll(
            hole ->
                switch (hole.group()) {
                  case "$t" -> pick(random.nextInt(4) == 0 ? relations : TABLES);
                  case "$w" -> pick(TABLES);
                  case "$n" -> pick(random.nextInt(4) == 0 ? NAMES : NAMES.subList(0, 4));
                  default -> filled(pick(random.nextBoolean() ? QUERIES.subList(0, 4) : QUERIES));
                });
  }

  /** Adds a column, which must succeed, or renames one, which may be refused. */
  private String change(Connection connection) throws SQLException {
    String table = pick(TABLES);
    List<String> columns = firstColumns.get(table);
    String name = pick(NAMES);
    if (random.nextInt(4) == 0) {
      int place = random.nextInt(columns.size());
      String sql = "ALTER TABLE " + table + " RENAME COLUMN " + columns.get(place) + " TO " + name;
      Outcome outcome = Outcome.of(connection, sql);
      if (outcome.failed()) {
        assertTrue(
            Set.of("error 90107", "error 42S21").contains(outcome.text()), outcome::toString);
      } else {
        columns.set(place, name);
      }
      return sql;
    }
    String sql =
        "ALTER TABLE %s ADD COLUMN IF NOT EXISTS %s INT DEFAULT RAND() * 99 %s"
            .formatted(table, name, pick(List.of("", "FIRST", "BEFORE " + pick(columns))));
    run(connection, sql);
    return sql;
  }

  /** Each probe's results, and what it leaves in the tables' first columns. It is then undone. */
  private List<String> answers(Connection connection) throws SQLException {
    List<String> answers = new ArrayList<>();
    connection.setAutoCommit(false);
    for (String probe : probes) {
      answers.add(probe + ": " + results(connection, probe));
      if (probe.startsWith("CALL")) {
        firstColumns.forEach(
            (table, columns) ->
                answers.add(
                    probe
                        + " leaves "
                        + Outcome.of(
                            connection,
                            "SELECT " + String.join(", ", columns) + " FROM " + table)));
      }
      connection.rollback();
    }
    connection.setAutoCommit(true);
    return answers;
  }

  private static List<String> results(Connection connection, String sql) {
    List<String> lines = new ArrayList<>();
    try (Statement statement = connection.createStatement()) {
      for (boolean more = statement.execute(sql); more; more = statement.getMoreResults()) {
        ResultSet rows = statement.getResultSet();
        while (rows.next()) {
          StringJoiner line = new StringJoiner("|");
          for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
            line.add(rows.getMetaData().getColumnLabel(column) + "=" + rows.getString(column));
          }
          lines.add(line.toString());
        }
      }
    } catch (SQLException failure) {
      lines.add(failure.getSQLState());
    }
    Collections.sort(lines);
    return lines;
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static void run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }
}
