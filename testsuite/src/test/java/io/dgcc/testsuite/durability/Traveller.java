package io.dgcc.testsuite.durability;

import static io.dgcc.testsuite.durability.Databases.procedure;
import static io.dgcc.testsuite.durability.Databases.rows;
import static io.dgcc.testsuite.durability.Databases.run;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.ZoneId;
import java.time.zone.ZoneRules;
import java.time.zone.ZoneRulesProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/**
 * The child of {@link OtherJvmTest}. It writes or reads a database for each way of executing, and
 * prints what they hold. Only a writer knows the zone Test/Atlantis, and a reader has other rules
 * for Test/Corrected.
 */
final class Traveller {
  static final Path SCRIPTS = Path.of("src/test/resources/other-jvm");

  /** The settings of each database. The first also gets a procedure for every function. */
  private static final List<String> SETTINGS =
      List.of(
          "TIME ZONE=Test/Corrected;execution=serial;compileAfter=1",
          "TIME ZONE=Test/Atlantis;execution=pieces;workers=3;compileAfter=0",
          "TIME ZONE=Test/Corrected;execution=calls;workers=3",
          "execution=auto");

  private Traveller() {}

  /** Takes the root of the databases and, to write, the script of the functions. */
  public static void main(String[] arguments) throws Exception {
    boolean writes = arguments.length > 1;
    ZoneRulesProvider.registerProvider(
        new Zones(
            writes
                ? Map.of("Test/Atlantis", "America/St_Johns", "Test/Corrected", "Europe/Paris")
                : Map.of("Test/Corrected", "Europe/Kiev")));
    for (int i = 0; i < SETTINGS.size(); i++) {
      String url = "jdbc:dgcc:file:" + Path.of(arguments[0], "db" + i);
      if (writes) {
        Connection connection = DriverManager.getConnection(url + ";" + SETTINGS.get(i));
        runScript(connection, SCRIPTS.resolve("inputs.sql"));
        runScript(connection, SCRIPTS.resolve("routines.sql"));
        if (i == 0) {
          runScript(connection, Path.of(arguments[1]));
        } else if (i == 1) {
          run(connection, "CHECKPOINT");
        }
        callAll(connection);
        runScript(connection, SCRIPTS.resolve("definitions.sql"));
        print(connection);
      } else {
        try (Connection connection = DriverManager.getConnection(url + ";execution=graph")) {
          print(connection);
          run(connection, "CHECKPOINT");
        }
      }
    }
    Jvm.awaitKill();
  }

  static void runScript(Connection connection, Path script) throws Exception {
    for (String statement : Databases.statements(Files.readString(script))) {
      run(connection, statement);
    }
  }

  private static void callAll(Connection connection) throws SQLException {
    List<String> names =
        rows(
            connection,
            "SELECT ROUTINE_NAME FROM INFORMATION_SCHEMA.ROUTINES WHERE ROUTINE_TYPE = 'PROCEDURE'");
    List<String> texts = rows(connection, "SELECT s FROM inputs ORDER BY id");
    List<CompletableFuture<?>> calls = new ArrayList<>();
    for (int id = 1; id <= texts.size(); id++) {
      for (String name : names) {
        calls.add(
            procedure(connection, name).submit(id, texts.get(id - 1)).exceptionally(e -> null));
      }
    }
    calls.forEach(CompletableFuture::join);
    // This one runs on the caller's own stack.
    run(connection, "CALL overflowing(6, '" + "word ".repeat(1_000) + "')");
  }

  /** The tables' rows and the counters. A view may well give other rows on another JVM. */
  private static void print(Connection connection) throws SQLException {
    List<String> queries = new ArrayList<>();
    queries.add("SELECT SEQUENCE_NAME, BASE_VALUE FROM INFORMATION_SCHEMA.SEQUENCES");
    queries.add(
        "SELECT TABLE_NAME, COLUMN_NAME, IDENTITY_BASE FROM INFORMATION_SCHEMA.COLUMNS WHERE TABLE_SCHEMA = 'PUBLIC'");
    queries.addAll(
        rows(
            connection,
            "SELECT 'SELECT * FROM \"' || TABLE_NAME || '\"' FROM INFORMATION_SCHEMA.TABLES"
                + " WHERE TABLE_SCHEMA = 'PUBLIC' AND TABLE_TYPE = 'BASE TABLE'"));
    for (String query : queries) {
      for (String row : rows(connection, query)) {
        System.out.println(URLEncoder.encode(query + ": " + row, UTF_8));
      }
    }
  }

  /** Zones that have the rules of others. */
  private static final class Zones extends ZoneRulesProvider {
    private final Map<String, String> models;

    Zones(Map<String, String> models) {
      this.models = models;
    }

    @Override
    protected Set<String> provideZoneIds() {
      return models.keySet();
    }

    @Override
    protected ZoneRules provideRules(String zone, boolean forCaching) {
      return ZoneId.of(models.get(zone)).getRules();
    }

    @Override
    protected NavigableMap<String, ZoneRules> provideVersions(String zone) {
      return new TreeMap<>(Map.of("1", provideRules(zone, false)));
    }
  }
}
