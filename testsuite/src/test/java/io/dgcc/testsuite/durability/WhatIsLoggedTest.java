package io.dgcc.testsuite.durability;

import static io.dgcc.testsuite.durability.Databases.assertRefused;
import static io.dgcc.testsuite.durability.Databases.copyFiles;
import static io.dgcc.testsuite.durability.Databases.open;
import static io.dgcc.testsuite.durability.Databases.procedure;
import static io.dgcc.testsuite.durability.Databases.rows;
import static io.dgcc.testsuite.durability.Databases.run;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import io.dgcc.bench.tpcc.Tpcc;
import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Transfers;
import io.dgcc.bench.workload.Workload;
import io.dgcc.bench.workload.Ycsb;
import io.dgcc.engine.journal.Entry;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.recovery.file.Directory;
import io.dgcc.recovery.file.FileKind;
import io.dgcc.recovery.log.LogReader;
import io.dgcc.recovery.record.LogRecord;
import io.dgcc.recovery.record.RecordWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which calls are logged as commands and which as rows, in a zone that has summer time. */
class WhatIsLoggedTest {
  @TempDir Path root;
  private Connection connection;

  @BeforeEach
  void openDatabase() throws SQLException {
    connection =
        DriverManager.getConnection(
            "jdbc:dgcc:file:" + root.resolve("live") + ";TIME ZONE=Europe/Paris");
  }

  @AfterEach
  void closeDatabase() throws SQLException {
    connection.close();
  }

  /** Copies the files as a crash would leave them, and reads the copy's log. */
  private List<LogRecord> records() throws IOException {
    copyFiles(root.resolve("live"), root.resolve("copy"));
    List<LogRecord> records = new ArrayList<>();
    try (Directory directory = Directory.inspect(Disk.local(), root.resolve("copy"))) {
      long first = Math.max(1, directory.last(FileKind.CHECKPOINT));
      LogReader.read(directory, first, (record, place) -> records.add(record));
    }
    return records;
  }

  private void assertReplays(String query) throws SQLException {
    try (Connection replayed = open(root.resolve("copy"))) {
      assertEquals(rows(connection, query), rows(replayed, query));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"RAND() < 0.5", "inverse(n) > 0"})
  void aCommandPassesOverNoHeldRowThatItsReplayWouldTest(String condition) throws Exception {
    run(
        connection,
        "CREATE TABLE t (id INT PRIMARY KEY, kind INT, n INT)",
        "INSERT INTO t SELECT x, SIGN(x), x FROM SYSTEM_RANGE(0, 40)",
        "CREATE FUNCTION inverse(x INT) RETURNS INT RETURN 100 / x",
        "CREATE PROCEDURE p() UPDATE t SET n = n + 1 WHERE " + condition + " AND kind = 1",
        "SET LOCK_TIMEOUT 1");
    try (Connection holder = open(root.resolve("live"))) {
      holder.setAutoCommit(false);
      run(holder, "UPDATE t SET n = 7 WHERE id = 0");
      Databases.assertRefused("HYT00", () -> run(connection, "CALL p()"));
    }
  }

  static List<Workload> workloads() {
    return List.of(new Transfers(10), new Ycsb(100, 0.5, 0.5), new Tpcc(Tpcc.Mix.STANDARD, 0.001));
  }

  @ParameterizedTest
  @MethodSource("workloads")
  void theBenchmarksAreLoggedAsCommands(Workload workload) throws Exception {
    run(connection, Databases.statements(workload.script()).toArray(new String[0]));
    workload.fill(connection);
    run(connection, "CHECKPOINT");
    List<CompletableFuture<?>> calls = new ArrayList<>();
    for (Request request : Stream.generate(workload.requests(1)).limit(300).toList()) {
      String name = workload.signatures().get(request.procedure()).name();
      calls.add(procedure(connection, name).submit(request.arguments()).exceptionally(e -> null));
    }
    calls.forEach(CompletableFuture::join);
    List<Entry> entries = records().stream().flatMap(record -> record.entries().stream()).toList();
    assertTrue(entries.size() > 250, entries.size() + " entries");
    assertEquals(List.of(), entries.stream().filter(Entry.Changes.class::isInstance).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          true  | CAST(CURRENT_TIMESTAMP AS TIMESTAMP)                | x
          true  | DATEADD(MONTH, 6, LOCALTIMESTAMP)                   | x
          true  | CAST(s AS TIMESTAMP)                                | 2024-07-01 10:00:00
          true  | CAST(s AS TIMESTAMP WITH TIME ZONE)                 | 2024-07-01 10:00:00-05
          true  | DEGREES(CAST(s AS INT)) + RAND()                    | 12
          true  | CASE WHEN s = 'x' THEN s ELSE UPPER(s) END          | x
          false | CASE WHEN s = 'x' THEN s ELSE UPPER(s) END          | y
          false | CAST(s AS TIMESTAMP)                                | 1900-07-01 10:00:00-05
          false | CAST(s AS TIMESTAMP)                                | 19000701 10:00:00-05
          false | CAST(s AS TIMESTAMP)                                | 19000701T100000Z
          false | CAST(s AS TIMESTAMP WITH TIME ZONE)                 | 2024-07-01 10:00:00 Asia/Tokyo
          false | CAST(s AS INT)                                      | ١٢
          false | (SELECT COUNT(*) FROM INFORMATION_SCHEMA.TABLES)    | x
          """)
  void aCallIsACommandOnlyIfWhatItRanIsPortable(boolean command, String value, String argument)
      throws Exception {
    run(
        connection,
        "CREATE TABLE t (v VARCHAR)",
        "CREATE PROCEDURE p(IN s VARCHAR) INSERT INTO t VALUES (" + value + ")",
        "CALL p('" + argument + "')");
    Entry entry = Iterables.getOnlyElement(Iterables.getLast(records()).entries());
    assertEquals(command, entry instanceof Entry.Command);
    assertReplays("SELECT * FROM t");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CREATE TABLE u AS SELECT * FROM t",
        "CREATE TABLE u AS SELECT UPPER(v) AS v FROM t",
        "ALTER TABLE t ADD COLUMN n INT DEFAULT 7",
        "ALTER TABLE t ALTER COLUMN v SET DATA TYPE INT USING LENGTH(v)"
      })
  void aDefinitionWhoseRowsHaveAnotherDigestIsRefused(String definition) throws Exception {
    run(connection, "CREATE TABLE t (v VARCHAR)", "INSERT INTO t VALUES ('a'), ('b')", definition);
    List<LogRecord> records = records();
    LogRecord last = records.remove(records.size() - 1);
    assertNotEquals(0, last.digest());
    assertReplays("SELECT * FROM t");

    records.add(new LogRecord(last.entries(), last.counters(), last.digest() + 1));
    Path forged = Files.createDirectory(root.resolve("forged"));
    try (Directory directory = Directory.open(Disk.local(), forged)) {
      directory.publish(
          FileKind.SEGMENT,
          1,
          frames -> {
            for (LogRecord record : records) {
              new RecordWriter().write(record, frames);
            }
          });
    }
    assertRefused("90030", () -> open(forged), "other data");
  }

  @ParameterizedTest
  @ValueSource(strings = {"v", "UPPER(v)"})
  void aDefinitionCannotWriteOtherTablesWhichItsRecordWouldLack(String value) throws Exception {
    run(connection, "CREATE TABLE t (v VARCHAR)");
    String query = "SELECT " + value + " AS v FROM FINAL TABLE (INSERT INTO t VALUES ('a'))";
    assertRefused("0A000", () -> run(connection, "CREATE TABLE u AS " + query));
  }
}
