package io.dgcc.testsuite.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Sets;
import io.dgcc.driver.DgccConnection;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.engine.schedule.EngineSettings;
import io.dgcc.session.Database;
import io.dgcc.testsuite.oracle.Outcome;
import io.dgcc.testsuite.transactions.Waits;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** URLs, settings, and the life of a database. */
class OpeningTest {
  private final String memory = "jdbc:dgcc:mem:" + UUID.randomUUID();

  private static String once(String url, String sql) throws SQLException {
    try (Connection connection = DriverManager.getConnection(url)) {
      return Outcome.of(connection, sql).text();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "nfs:x|90046|jdbc:dgcc:mem:NAME",
        "tcp:x|90046|jdbc:dgcc:tcp://HOST:PORT",
        "file:|90046|DIRECTORY",
        "mem:;workers|90046|name=value",
        "mem:;wrokers=2|90113|workers, maxBatch",
        "mem:;workers=0|90008|from 1 to 256",
        "mem:;maxMemory=lots|90008|512M",
        "mem:;execution=fast|90008|graph",
        "mem:;priority=10|90008|priority",
        "mem:;lockTimeout=-1|90008|lockTimeout",
        "mem:;latencyTarget=NaN|90008|milliseconds",
        "mem:;MODE=Oracle|0A000|Oracle",
        "mem:;SCHEMA=none|90079|none",
        "mem:absent;IFEXISTS=TRUE|90146|mem:absent",
        "mem:;INIT=DROP TABLE t|42S02|INIT",
        "mem:;TIME ZONE=Mars|90008|Mars"
      })
  void aBadUrlSaysWhy(String rest, String state, String words) {
    SQLException failure =
        assertThrows(SQLException.class, () -> DriverManager.getConnection("jdbc:dgcc:" + rest));
    assertEquals(state, failure.getSQLState());
    assertTrue(failure.getMessage().contains(words), failure::getMessage);
  }

  @Test
  void settingsComeFromTheUrlAndThenFromProperties() throws SQLException {
    Properties properties = new Properties();
    properties.put("WORKERS", 3);
    properties.setProperty("maxbatch", "9");
    properties.setProperty("somePoolsOwn", "ignored");
    try (Connection first =
            DriverManager.getConnection(
                memory
                    + ";Max_Batch=7;maxMemory=64m;DB_CLOSE_ON_EXIT=FALSE;DB_CLOSE_DELAY=0;"
                    + "INIT=CREATE SCHEMA s\\;CREATE TABLE s.t (x INT);SCHEMA=s;",
                properties);
        Connection second = DriverManager.getConnection(memory + ";workers=1")) {
      EngineSettings settings = first.unwrap(Database.class).engine().settings();
      assertEquals(
          List.of(3, 7, 64L << 20),
          List.of(settings.workers(), settings.maxBatch(), settings.maxMemoryBytes()));
      assertEquals("no rows", Outcome.of(first, "SELECT * FROM t").text());
      assertNull(first.getWarnings());
      assertTrue(second.getWarnings().getMessage().contains("workers"));
    }
  }

  @Test
  void aNamedDatabaseInMemoryLastsUntilItIsShutDown() throws SQLException {
    once(memory, "CREATE TABLE t (x INT)");
    assertEquals("no rows", once(memory + ";IFEXISTS=TRUE", "SELECT * FROM t"));
    assertEquals("error 90126", once(memory, "BACKUP TO 'nowhere'"));
    once(memory, "SHUTDOWN");
    assertEquals("error 42S02", once(memory + ";DB_CLOSE_DELAY=0", "SELECT * FROM t"));
  }

  @Test
  void aDelayKeepsAFileDatabaseOpenForAWhile(@TempDir Path directory) throws Exception {
    Engine engine;
    try (Connection connection =
        DriverManager.getConnection("jdbc:dgcc:file:" + directory + ";DB_CLOSE_DELAY=-1")) {
      engine = connection.unwrap(Database.class).engine();
    }
    try (Connection connection =
        DriverManager.getConnection("jdbc:dgcc:file:" + directory + ";DB_CLOSE_DELAY=1")) {
      assertSame(engine, connection.unwrap(Database.class).engine());
    }
    Waits.until(() -> engine.refusal() != null);
    assertEquals("1", once("jdbc:dgcc:file:" + directory, "SELECT 1"));
  }

  @Test
  void everySpellingOfADirectoryIsOneDatabase(@TempDir Path root) throws Exception {
    Path link = Files.createSymbolicLink(root.resolve("link"), root);
    try (Connection first =
        DriverManager.getConnection("jdbc:dgcc:file:" + link.resolve("new/db"))) {
      first.createStatement().execute("CREATE TABLE t (x INT)");
      assertEquals(
          "no rows", once("jdbc:dgcc:file:" + root + "/new/../new/db/", "SELECT * FROM t"));
    }
    assertThrows(
        SQLException.class,
        () -> once("jdbc:dgcc:file:" + root.resolve("absent") + ";IFEXISTS=TRUE", "SELECT 1"));
    assertFalse(Files.exists(root.resolve("absent")));
  }

  @Test
  void theLastConnectionLeavesNoThreadAndNoOpenFile(@TempDir Path directory) throws Exception {
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    try (Connection connection =
        DriverManager.getConnection("jdbc:dgcc:file:" + directory + ";execution=graph")) {
      connection
          .createStatement()
          .execute(
              "CREATE TABLE t (x INT); CREATE PROCEDURE p() INSERT INTO t VALUES 1; CHECKPOINT");
      connection.unwrap(DgccConnection.class).procedure("p").submit().get();
      assertTrue(
          Sets.difference(Thread.getAllStackTraces().keySet(), before).stream()
              .allMatch(Thread::isDaemon));
    }
    for (Thread thread : Sets.difference(Thread.getAllStackTraces().keySet(), before)) {
      thread.join(thread.getName().startsWith("dgcc") ? 10_000 : 1);
      assertFalse(thread.getName().startsWith("dgcc") && thread.isAlive(), thread.getName());
    }
    File[] open = new File("/proc/self/fd").listFiles();
    for (File file : open == null ? new File[0] : open) {
      assertFalse(
          file.getCanonicalFile().toPath().startsWith(directory.toRealPath()),
          file.getCanonicalPath());
    }
  }

  @Test
  void aBackupHoldsNothingUncommittedAndWaitsForNoTransaction(@TempDir Path root)
      throws SQLException {
    String url = "jdbc:dgcc:file:" + root.resolve("db");
    try (Connection idle = DriverManager.getConnection(url)) {
      idle.createStatement()
          .execute(
              "CREATE TABLE t (x INT); INSERT INTO t VALUES 1; BEGIN; UPDATE t SET x = 2; INSERT INTO t VALUES 3");
      assertEquals("count 0", once(url, "CHECKPOINT; BACKUP TO '" + root.resolve("copy") + "'"));
      assertEquals("1", once("jdbc:dgcc:file:" + root.resolve("copy"), "SELECT * FROM t"));
      once(url, "SHUTDOWN");
    }
    assertEquals("1", once(url, "SELECT * FROM t"));
  }
}
