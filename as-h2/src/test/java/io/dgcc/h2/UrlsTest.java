package io.dgcc.h2;

import static io.dgcc.h2.Oracle.agrees;
import static io.dgcc.h2.Oracle.run;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import org.h2.tools.DeleteDbFiles;
import org.h2.tools.RunScript;
import org.h2.tools.Script;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UrlsTest {
  private static String count(Oracle.Opener opener, String url) throws SQLException {
    try (Connection connection = opener.open(url)) {
      return run(
          connection, "SELECT COUNT(*) FROM information_schema.tables WHERE table_name = 'T'");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "a,,",
    "b,;DB_CLOSE_DELAY=-1,",
    "c,,;db_close_delay=-1",
    "d,;DB_CLOSE_DELAY=-1,;DB_CLOSE_DELAY=0",
    "e,;INIT=SET DB_CLOSE_DELAY -1,",
    "'',;DB_CLOSE_DELAY=-1,"
  })
  void aDatabaseInMemoryLivesAsLongAsInH2(String name, String first, String second)
      throws Exception {
    String url = "jdbc:h2:mem:" + name;
    agrees(
        opener -> {
          String seen;
          try (Connection connection = opener.open(url + Objects.toString(first, ""))) {
            run(connection, "CREATE TABLE t (i INT)");
            seen = count(opener, url + Objects.toString(second, ""));
          }
          return List.of(seen, count(opener, url), count(opener, url));
        });
  }

  @Test
  void theDefaultsAreH2s() throws Exception {
    agrees(
        opener -> {
          try (Connection one = opener.open("jdbc:h2:mem:defaults;DB_CLOSE_ON_EXIT=FALSE");
              Connection other = opener.open("jdbc:h2:mem:defaults;LOCK_TIMEOUT=10")) {
            run(one, "CREATE TABLE t (i INT PRIMARY KEY) AS VALUES 1");
            one.setAutoCommit(false);
            one.setReadOnly(true);
            return List.of(
                one.getTransactionIsolation(),
                one.isReadOnly(),
                run(one, "UPDATE t SET i = 2"),
                run(other, "SELECT i FROM t"),
                run(other, "DELETE FROM t"));
          }
        });
    try (Connection own = DriverManager.getConnection("jdbc:dgcc:mem:");
        Connection asked = DriverManager.getConnection("jdbc:h2:mem:;isolation=SERIALIZABLE")) {
      assertEquals("dgcc", own.getMetaData().getDatabaseProductName());
      assertEquals(Connection.TRANSACTION_SERIALIZABLE, own.getTransactionIsolation());
      assertEquals(Connection.TRANSACTION_SERIALIZABLE, asked.getTransactionIsolation());
    }
  }

  /** Old migrations drop constraints by these names. */
  @Test
  void aConstraintWithNoNameGetsH2s() throws Exception {
    agrees(
        opener -> {
          try (Connection connection =
              opener.open("jdbc:h2:mem:;INIT=CREATE TABLE t (i INT PRIMARY KEY, u INT UNIQUE)")) {
            return run(
                connection,
                "SELECT constraint_name FROM information_schema.table_constraints ORDER BY 1");
          }
        });
  }

  @Test
  void everySpellingOfAPathFindsOneDatabase(@TempDir Path directory) throws SQLException {
    Path file = directory.resolve("shop");
    try (Connection connection =
        DriverManager.getConnection("jdbc:h2:" + file + ";AUTO_SERVER=TRUE")) {
      run(connection, "CREATE TABLE t (i INT)");
    }
    String relative = "./" + Path.of("").toAbsolutePath().relativize(file);
    String home = "~/" + Path.of(System.getProperty("user.home")).relativize(file);
    for (String path : List.of("file:" + file, "nio:" + file, relative, "file:" + relative, home)) {
      assertEquals(
          "1", count(DriverManager::getConnection, "jdbc:h2:" + path + ";IFEXISTS=TRUE"), path);
    }
    assertEquals("1", count(DriverManager::getConnection, "jdbc:dgcc:file:" + file + ".dgcc"));
    DeleteDbFiles.execute(directory.toString(), "shop", false);
    assertEquals(
        90146,
        assertThrows(
                SQLException.class,
                () -> DriverManager.getConnection("jdbc:h2:" + file + ";IFEXISTS=TRUE"))
            .getErrorCode());
  }

  @ParameterizedTest
  @CsvSource({
    "tcp://127.0.0.1:1/shop,0A000",
    "ssl://127.0.0.1:1/shop,0A000",
    "zip:a.zip!/shop,0A000",
    "file:memFS:shop,0A000",
    "file:,90046",
    "'',90046",
    "mem:;NO_SUCH=1,90113",
    "mem:absent;IFEXISTS=TRUE,90146"
  })
  void whatCannotBeOpenedIsRefused(String rest, String state) {
    assertEquals(
        state,
        assertThrows(SQLException.class, () -> new org.h2.Driver().connect("jdbc:h2:" + rest, null))
            .getSQLState());
  }

  @Test
  void anH2FileIsRefusedUntilItsScriptIsLoaded(@TempDir Path directory) throws Exception {
    String url = "jdbc:h2:" + directory.resolve("shop");
    String dump = directory.resolve("it's.sql").toString();
    String query = "SELECT * FROM priced ORDER BY id";
    String next = "SELECT id FROM FINAL TABLE (INSERT INTO item (name) VALUES 'new')";
    List<String> expected;
    try (Connection h2 = Oracle.open(url)) {
      h2.createStatement()
          .execute(
              """
              CREATE TABLE item (id IDENTITY PRIMARY KEY, name VARCHAR(20) UNIQUE, price DECIMAL(6, 2) CHECK (price > 0), notes CLOB);
              INSERT INTO item (name, price, notes) VALUES ('thé; vert', 1.5, REPEAT('long', 3000)), ('pot', 20, NULL);
              CREATE VIEW priced AS SELECT * FROM item WHERE price IS NOT NULL""");
      Script.process(h2, dump, "", "");
      expected = List.of(run(h2, query), run(h2, next));
    }
    String message =
        assertThrows(SQLException.class, () -> DriverManager.getConnection(url)).getMessage();
    assertTrue(message.contains("shop.mv.db") && message.contains("RUNSCRIPT"), message);
    assertFalse(Files.exists(directory.resolve("shop.dgcc")));

    Files.move(directory.resolve("shop.mv.db"), directory.resolve("old.mv.db"));
    RunScript.main("-url", url, "-script", dump);
    try (Connection connection = DriverManager.getConnection(url)) {
      assertEquals(expected, List.of(run(connection, query), run(connection, next)));
    }
  }

  @Test
  void aScriptMayGoOnAfterAnError(@TempDir Path directory) throws Exception {
    Path script =
        Files.writeString(directory.resolve("a.sql"), "DROP TABLE t; CREATE TABLE t (i INT)");
    String url = "jdbc:h2:" + directory.resolve("a");
    assertThrows(
        SQLException.class, () -> RunScript.execute(url, "sa", "", script.toString(), null, false));
    RunScript.execute(url, "sa", "", script.toString(), null, true);
    try (Connection connection = DriverManager.getConnection(url)) {
      assertEquals(
          "7",
          Oracle.text(
              RunScript.execute(
                  connection,
                  new StringReader("SELECT 1; INSERT INTO t VALUES 7; SELECT i FROM t;"))));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%s/data/shop",
        "%s\\data\\shop",
        "file://%s//data/./shop",
        "%s/absent/../data/shop",
        "retry:nio:%s/data/shop",
        "%s/link/shop"
      })
  void noSpellingHidesAnH2File(String spelling, @TempDir Path directory) throws Exception {
    try (Connection h2 = Oracle.open("jdbc:h2:" + directory.resolve("data/shop"))) {
      run(h2, "CREATE TABLE t (i INT)");
    }
    Files.createSymbolicLink(directory.resolve("link"), directory.resolve("data"));
    String url = "jdbc:h2:" + spelling.formatted(directory);
    assertEquals("1", count(Oracle::open, url));
    assertEquals(
        "08001",
        assertThrows(SQLException.class, () -> DriverManager.getConnection(url)).getSQLState());
  }
}
