package io.dgcc.testsuite.schema;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.storage.type.Literals;
import io.dgcc.testsuite.oracle.Outcome;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random schemas are what they are in H2, whether they are built here, reopened, restored from a
 * dump, or loaded from H2's own script. {@code -Dddl.seeds=N} tries more of them.
 */
class RandomDdlTest {
  private static final List<String> MODES = List.of("REGULAR", "PostgreSQL", "MySQL");
  private static final int STATEMENTS = 70;

  @TempDir Path directory;
  private final List<String> history = new ArrayList<>();

  static IntStream seeds() {
    int first = Integer.getInteger("ddl.seed", 0);
    return IntStream.range(first, first + Integer.getInteger("ddl.seeds", 3));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void schemaIsH2sHoweverItIsMade(int seed) throws Exception {
    String mode = MODES.get(seed % MODES.size());
    String url = "jdbc:dgcc:file:" + directory.resolve("db");
    Random random = new Random(seed);
    RandomDdl ddl = new RandomDdl(random, mode);
    try (Connection h2 = DriverManager.getConnection("jdbc:h2:mem:;MODE=" + mode, "sa", "secret")) {
      try (Connection dgcc = DriverManager.getConnection(url + ";MODE=" + mode)) {
        ddl.create().forEach(sql -> assertFalse(runOnBoth(sql, h2, dgcc).failed(), sql));
        for (int i = 0; i < STATEMENTS; i++) {
          runOnBoth(ddl.next(), h2, dgcc);
          if (i == STATEMENTS / 2) {
            run(dgcc, "CHECKPOINT");
          }
        }
        assertHolds(h2, dgcc);
        run(dgcc, "SHUTDOWN IMMEDIATELY");
      }
      Path dump = directory.resolve("dump.sql");
      try (Connection reopened = DriverManager.getConnection(url)) {
        assertHolds(h2, reopened);
        run(reopened, "SCRIPT TO " + Literals.quote(dump.toString()));
      }
      try (Connection restored = DriverManager.getConnection("jdbc:dgcc:mem:")) {
        run(restored, "RUNSCRIPT FROM " + Literals.quote(dump.toString()));
        assertHolds(h2, restored);
      }
      loadScriptOf(
          h2,
          mode,
          List.of("", "SIMPLE COLUMNS DROP", "NOPASSWORDS NOSETTINGS BLOCKSIZE 1000")
              .get(random.nextInt(3)));
    }
  }

  private void loadScriptOf(Connection h2, String mode, String options) throws Exception {
    Path script = directory.resolve("h2.sql");
    run(h2, "SCRIPT " + options + " TO " + Literals.quote(script.toString()));
    String url = "jdbc:dgcc:file:" + directory.resolve("migrated") + ";MODE=" + mode;
    try (Connection migrated = DriverManager.getConnection(url)) {
      run(migrated, "RUNSCRIPT FROM " + Literals.quote(script.toString()));
      run(migrated, "SHUTDOWN IMMEDIATELY");
    }
    try (Connection replayed = DriverManager.getConnection(url);
        Connection fed = DriverManager.getConnection("jdbc:dgcc:mem:;MODE=" + mode);
        Statement statement = h2.createStatement();
        ResultSet lines = statement.executeQuery("SCRIPT " + options)) {
      while (lines.next()) {
        run(fed, lines.getString(1));
      }
      assertHolds(h2, fed);
      assertHolds(h2, replayed);
      // The counters go on from where H2's stood.
      for (String sql :
          List.of(
              "SET REFERENTIAL_INTEGRITY FALSE",
              "INSERT INTO S.T1 (A, B) VALUES (100, 100)",
              "SELECT ID FROM S.T1",
              "SELECT NEXT VALUE FOR S.Q")) {
        runOnBoth(sql, h2, replayed);
      }
    }
  }

  private void assertHolds(Connection h2, Connection dgcc) {
    RandomDdl.contents()
        .forEach(query -> compare(query, Outcome.of(h2, query), Outcome.of(dgcc, query)));
  }

  @CanIgnoreReturnValue
  private Outcome runOnBoth(String sql, Connection h2, Connection dgcc) {
    Outcome wanted = Outcome.of(h2, sql);
    Outcome found = Outcome.of(dgcc, sql);
    // Which of a row's faults is met first is not fixed.
    if (!wanted.text().startsWith("error 23") || !found.text().startsWith("error 23")) {
      compare(sql, wanted, found);
    }
    history.add(sql);
    return found;
  }

  private void compare(String sql, Outcome wanted, Outcome found) {
    assertEquals(
        wanted.text(),
        found.text(),
        () -> sql + ": " + found.message() + "\nafter\n" + String.join("\n", history));
  }

  private static void run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  @Test
  void scriptOfAnApplicationLoadsHoweverItIsPacked() throws Exception {
    String script = Literals.quote(directory.resolve("script").toString());
    try (Connection h2 =
        DriverManager.getConnection("jdbc:h2:" + directory.resolve("h2"), "sa", "")) {
      run(h2, "RUNSCRIPT FROM 'classpath:/io/dgcc/testsuite/schema/migrated.sql'");
      for (String packing :
          List.of(
              "CHARSET 'UTF-8'", "COMPRESSION ZIP", "COMPRESSION GZIP", "COMPRESSION DEFLATE")) {
        run(h2, "SCRIPT TO " + script + packing);
        try (Connection dgcc = DriverManager.getConnection("jdbc:dgcc:mem:")) {
          run(dgcc, "RUNSCRIPT FROM " + script);
          for (String table :
              List.of(
                  "shop.customer",
                  "shop.purchase",
                  "basket",
                  "totals",
                  "ranked",
                  "joined",
                  "counted")) {
            assertFalse(runOnBoth("SELECT * FROM " + table, h2, dgcc).failed(), table);
          }
        }
      }
      run(h2, "SCRIPT TO " + script + " COMPRESSION LZF");
    }
    try (Connection dgcc = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      assertEquals("error 0A000", Outcome.of(dgcc, "RUNSCRIPT FROM " + script).text());
    }
  }
}
