package io.dgcc.testsuite.batches;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import io.dgcc.engine.statistics.Statistics;
import io.dgcc.session.Database;
import io.dgcc.testsuite.durability.Databases;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Graphs against serial runs, and against their own replay, on what {@link HotRows} lacks: foreign
 * keys, tables with no key, sequences, given identity values, cursors and views.
 */
class ShopGraphsTest {
  private static final long FIRST_SEED = Long.getLong("seed", 1);
  private static final int SEEDS = Integer.getInteger("seeds", 3);
  private static final int CALLS = 600;
  private static final List<String> TABLES = List.of("shop", "sale", "line", "trace", "tag");

  private static final String[] SCHEMA = {
    "CREATE SEQUENCE ticket",
    "CREATE TABLE shop(region INT, id INT, name VARCHAR(40) UNIQUE, takings DECIMAL(20,2), visits BIGINT, open BOOLEAN, PRIMARY KEY (region, id))",
    "CREATE TABLE sale(id BIGINT AUTO_INCREMENT PRIMARY KEY, region INT, shop INT, note VARCHAR(80), n INT DEFAULT 0, FOREIGN KEY (region, shop) REFERENCES shop ON DELETE CASCADE ON UPDATE CASCADE)",
    "CREATE TABLE line(sale BIGINT REFERENCES sale ON DELETE CASCADE, no INT GENERATED ALWAYS AS IDENTITY, x INT, PRIMARY KEY (sale, no))",
    "CREATE TABLE trace(what VARCHAR(60), x BIGINT)",
    "CREATE TABLE tag(name VARCHAR_IGNORECASE(20) PRIMARY KEY, n INT, code INT UNIQUE)",
    "CREATE INDEX ON trace(x)",
    "CREATE INDEX ON sale(note DESC)",
    "CREATE VIEW busy AS SELECT s.name, s.visits, COUNT(*) c, MAX(a.id) m FROM shop s JOIN sale a ON a.region = s.region AND a.shop = s.id GROUP BY s.name, s.visits",
    "INSERT INTO shop SELECT x / 2, MOD(x, 2), 'the shop of number ' || x, 0, 0, TRUE FROM SYSTEM_RANGE(0, 3)",
    "INSERT INTO tag VALUES ('t0', 0, 0), ('t1', 0, 1), ('t2', 0, NULL)",
    "CREATE FUNCTION visits_of(r INT, s INT) RETURNS BIGINT READS SQL DATA RETURN (SELECT visits FROM shop WHERE region = r AND id = s)",
    "CREATE PROCEDURE visit(IN r INT, IN s INT) UPDATE shop SET visits = visits + 1 WHERE region = r AND id = s"
  };

  private static final String HERE = " WHERE region = a / 2 AND id = MOD(a, 2);";

  private static final List<String> COMMON =
      List.of(
          "IF NOT EXISTS (SELECT 1 FROM shop WHERE region = a / 2 AND id = MOD(a, 2)) THEN SIGNAL SQLSTATE '45001'; END IF;"
              + "UPDATE shop SET takings = takings + b * 0.25"
              + HERE
              + "INSERT INTO sale(region, shop, note) VALUES (a / 2, MOD(a, 2), 'a rather long note ' || b); SET v = IDENTITY();"
              + "INSERT INTO line(sale, x) VALUES (v, b); SET o = v || '/' || IDENTITY();",
          "CALL visit(a / 2, MOD(a, 2)); CALL visit(0, 0); INSERT INTO trace VALUES ('visit', b);",
          "INSERT INTO trace VALUES ('first', a), ('second', b); UPDATE tag SET n = n + b WHERE name = 'T' || a; GET DIAGNOSTICS v = ROW_COUNT; SET o = v;",
          "UPDATE tag SET n = n - 1 WHERE name = 't0'; SET v = NEXT VALUE FOR ticket; INSERT INTO trace VALUES ('ticket', v); SET o = CURRENT VALUE FOR ticket;",
          "UPDATE tag SET n = n + 1 WHERE name = 't1'; INSERT INTO sale(note) VALUES ('none');"
              + "IF (SELECT open FROM shop WHERE region = a / 2 AND id = MOD(a, 2)) IS NOT TRUE THEN SIGNAL SQLSTATE '45002' SET MESSAGE_TEXT = 'shut ' || a; END IF;"
              + "SET o = IDENTITY();",
          "WHILE v < a DO SET v = v + 1; INSERT INTO sale(note) VALUES ('round ' || v); UPDATE sale SET n = n + v WHERE id = 1; END WHILE; SET o = IDENTITY();",
          "SELECT LISTAGG(name || visits || ':' || c || ':' || m) WITHIN GROUP (ORDER BY name) INTO o FROM busy;",
          "FOR SELECT what, x FROM trace WHERE x = b DO SET v = MOD(v * 31 + x + LENGTH(what), 1000003); END FOR; SET o = v || '/' || (SELECT COUNT(*) FROM trace);",
          "SELECT takings || '/' || visits_of(0, 0) INTO o FROM shop WHERE name = 'the shop of number ' || a;",
          "SET o = (SELECT COUNT(*) || '/' || SUM(n) FROM tag) || '/' || COALESCE((SELECT name FROM tag WHERE code = a), '-') || (SELECT COUNT(*) FROM line);",
          "SET o = (SELECT MAX(note) || MIN(id) || '/' || MAX(id) || '/' || COUNT(DISTINCT shop) FROM sale);",
          "BEGIN DECLARE c CURSOR WITH RETURN FOR SELECT id, note, n, RANK() OVER (ORDER BY note) FROM sale WHERE note >= 'a rather long note ' || b ORDER BY note DESC, id LIMIT 5; OPEN c; END;");

  private static final List<String> RARE =
      List.of(
          "DELETE FROM shop"
              + HERE
              + "INSERT INTO shop VALUES (a / 2, MOD(a, 2), 'the shop of number ' || a, b, b, TRUE);",
          "DELETE FROM sale WHERE id > 1 AND MOD(id, 7) = b;",
          "UPDATE shop SET id = 1 - id WHERE region = a / 2;",
          "UPDATE shop SET open = b > 1" + HERE,
          "SET v = (SELECT MAX(id) FROM sale) + b; INSERT INTO sale(id, note) VALUES (v, 'given');",
          "UPDATE tag SET code = NULLIF(b, 3) WHERE name = 't' || a;",
          "DELETE FROM trace WHERE x = b; UPDATE trace SET x = x + 1 WHERE x = a;",
          "UPDATE sale SET note = 'another long note ' || a WHERE MOD(id, 5) = b;",
          "MERGE INTO tag USING (VALUES ('T' || a)) s(k) ON name = k WHEN MATCHED THEN UPDATE SET n = n + 1 WHEN NOT MATCHED THEN INSERT VALUES (k, 1, NULL);",
          "UPDATE tag SET n = n + 1 WHERE name = 't0'; INSERT INTO trace VALUES ('power', POWER(1.5E0, b));");

  private record Outcome(List<String> answers, List<List<String>> tables) {}

  private long keptGraphs;

  @Test
  void graphsAnswerAsSerialRunsDoAndComeBackAfterACrash(@TempDir Path folder) throws Exception {
    for (long seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
      Outcome expected = run(seed, folder.resolve(seed + "serial"), "serial");
      for (String execution : List.of("pieces", "calls", "graph")) {
        Outcome actual = run(seed, folder.resolve(seed + execution), execution);
        for (int call = 0; call < CALLS; call++) {
          assertEquals(
              expected.answers.get(call),
              actual.answers.get(call),
              "-Dseed=%d, %s, call %d".formatted(seed, execution, call));
        }
        assertEquals(expected.tables, actual.tables, "-Dseed=" + seed + ", " + execution);
      }
    }
    assertTrue(keptGraphs > 10L * SEEDS, "only " + keptGraphs + " graphs were kept");
  }

  private Outcome run(long seed, Path folder, String execution) throws Exception {
    String settings = ";workers=3;latencyTarget=0;maxBatch=50;compileAfter=" + (seed % 2 - 1);
    try (Connection shop =
        DriverManager.getConnection(
            "jdbc:dgcc:file:" + folder.resolve("live") + settings + ";execution=" + execution)) {
      Sql.execute(shop, SCHEMA);
      Outcome outcome = new Outcome(answers(shop, new Random(seed * 7_919)), tables(shop));
      Statistics.Batches totals = shop.unwrap(Database.class).engine().statistics().batches();
      keptGraphs += totals.graphs() - totals.reruns();
      Databases.copyFiles(folder.resolve("live"), folder.resolve("crashed"));
      try (Connection replayed =
          DriverManager.getConnection(
              "jdbc:dgcc:file:" + folder.resolve("crashed") + ";execution=pieces")) {
        assertEquals(outcome.tables, tables(replayed), "-Dseed=" + seed + ", " + execution);
      }
      return outcome;
    }
  }

  private static List<String> answers(Connection shop, Random random) throws SQLException {
    List<Procedure> common = create(shop, "common", COMMON);
    List<Procedure> rare = create(shop, "rare", RARE);
    int rarity = 4 + random.nextInt(30);
    List<CompletableFuture<CallResult>> futures =
        shop.unwrap(Database.class)
            .engine()
            .pause(
                unused -> {
                  List<CompletableFuture<CallResult>> submitted = new ArrayList<>();
                  while (submitted.size() < CALLS) {
                    List<Procedure> some = random.nextInt(rarity) == 0 ? rare : common;
                    submitted.add(
                        some.get(random.nextInt(some.size()))
                            .submit(random.nextInt(5), random.nextInt(7)));
                  }
                  return submitted;
                });
    List<String> answers = new ArrayList<>();
    for (CompletableFuture<CallResult> future : futures) {
      Throwable failure = future.handle((result, thrown) -> thrown).join();
      answers.add(failure == null ? describe(future.join()) : failure.getMessage());
    }
    return answers;
  }

  private static String describe(CallResult result) throws SQLException {
    StringBuilder text = new StringBuilder().append(result.getObject(3));
    for (ResultSet rows : result.resultSets()) {
      text.append(Sql.rows(rows));
    }
    return text.toString();
  }

  private static List<Procedure> create(Connection shop, String name, List<String> bodies)
      throws SQLException {
    List<Procedure> procedures = new ArrayList<>();
    for (int i = 0; i < bodies.size(); i++) {
      Sql.execute(
          shop,
          "CREATE PROCEDURE %s%d(IN a INT, IN b INT, OUT o VARCHAR) DYNAMIC RESULT SETS 1 BEGIN ATOMIC DECLARE v BIGINT DEFAULT 0; %s END"
              .formatted(name, i, bodies.get(i)));
      procedures.add(shop.unwrap(DgccConnection.class).procedure(name + i));
    }
    return procedures;
  }

  private static List<List<String>> tables(Connection shop) throws SQLException {
    List<List<String>> tables = new ArrayList<>();
    for (String table : TABLES) {
      tables.add(Sql.rows(shop, "SELECT * FROM " + table));
    }
    return tables;
  }
}
