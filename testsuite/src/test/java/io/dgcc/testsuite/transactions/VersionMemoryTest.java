package io.dgcc.testsuite.transactions;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.ImmutableList;
import io.dgcc.testsuite.oracle.Outcome;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Old versions cost what open snapshots need, and no more than their limit. */
class VersionMemoryTest extends SharedDatabase {
  private static final String SCHEMA =
      """
      CREATE TABLE t (id INT PRIMARY KEY, n INT, tag INT UNIQUE, note VARCHAR);
      CREATE INDEX by_note ON t (note);
      INSERT INTO t SELECT x, 0, x, 'the first note of ' || x FROM SYSTEM_RANGE(0, 3);
      CREATE TABLE big (id INT PRIMARY KEY, note VARCHAR);
      CREATE PROCEDURE numbers(IN i INT) MODIFIES SQL DATA UPDATE t SET n = i WHERE id = MOD(i, 4);
      CREATE PROCEDURE indexed(IN i INT) MODIFIES SQL DATA UPDATE t SET tag = 4 + i WHERE id = MOD(i, 4);
      CREATE PROCEDURE texts(IN i INT) MODIFIES SQL DATA UPDATE t SET note = i || REPEAT('x', 200) WHERE id = MOD(i, 4);
      CREATE PROCEDURE same_rows(IN i INT) MODIFIES SQL DATA BEGIN ATOMIC
        DELETE FROM t WHERE id = MOD(i, 4);
        INSERT INTO t VALUES (MOD(i, 4), i, 4 + i, i || REPEAT('x', 200));
      END;
      CREATE PROCEDURE new_rows(IN i INT) MODIFIES SQL DATA BEGIN ATOMIC
        DELETE FROM t WHERE id = 3 + i;
        INSERT INTO t VALUES (4 + i, i, 4 + i, i || REPEAT('x', 200));
      END""";
  private static final String FILL =
      "INSERT INTO big SELECT x, x || REPEAT('x', 200) FROM SYSTEM_RANGE(1, 12000)";
  private static final ImmutableList<String> READS =
      ImmutableList.of(
          "SELECT * FROM t",
          "SELECT * FROM t WHERE tag >= 0 ORDER BY tag DESC",
          "SELECT * FROM t WHERE note > '' ORDER BY note",
          "SELECT COUNT(*) FROM t");

  private static List<String> read(Connection reader) {
    return READS.stream().map(query -> text(reader, query)).toList();
  }

  /** At 16 bytes a write, the versions would pass their limit and the reader would fail. */
  @ParameterizedTest
  @ValueSource(strings = {"numbers", "indexed", "texts", "same_rows", "new_rows"})
  void hotRowsCostAnIdleSnapshotLittle(String write) throws Exception {
    open(";maxVersionMemory=512K", SCHEMA);
    Connection reader = readOnlyTransaction();
    List<String> before = read(reader);
    long usedBytes = number(owner, "SELECT used_bytes FROM sys.memory");
    for (int round = 0; round < 400; round++) {
      int base = round * 100;
      pipeline(owner, write, 100, i -> new Object[] {base + i});
    }
    await(
        "SELECT version_bytes < 256 * 1024 AND used_bytes < "
            + (usedBytes + (4 << 20))
            + " FROM sys.memory");
    assertEquals(before, read(reader));
    assertNotEquals(before, read(owner));
  }

  @Test
  void versionsAreCountedAndGoWithTheirReader() throws Exception {
    open("", SCHEMA + ";" + FILL);
    Connection reader = readOnlyTransaction();
    read(reader);
    run(owner, "UPDATE big SET note = 'short'");
    long keptBytes = number(owner, "SELECT version_bytes FROM sys.memory");
    assertTrue(keptBytes > 12_000 * 8, () -> keptBytes + " bytes");
    assertEquals(
        12_000, number(reader, "SELECT COUNT(*) FROM big WHERE note = id || REPEAT('x', 200)"));
    reader.close();
    await("SELECT version_bytes < " + keptBytes / 10 + " FROM sys.memory");
  }

  @Test
  void pastTheLimitTheOldestReaderFailsAndNoWriter() throws Exception {
    open(";maxVersionMemory=64K", SCHEMA + ";" + FILL);
    Connection oldest = readOnlyTransaction();
    read(oldest);
    Statement streaming = connect("").createStatement();
    streaming.setFetchSize(10);
    ResultSet stream = streaming.executeQuery("SELECT note FROM big");
    assertEquals("count 12000", text(owner, "UPDATE big SET note = 'short'"));
    Waits.until(
        () -> Outcome.of(oldest, "SELECT COUNT(*) FROM big WHERE note <> 'short'").failed());
    assertFails("72000", () -> run(oldest, "SELECT * FROM big"));
    await("SELECT version_bytes <= 64 * 1024 FROM sys.memory");
    assertFails(
        "72000",
        () -> {
          while (stream.next()) {
            assertNotEquals("short", stream.getString(1));
          }
        });
    oldest.rollback();
    assertEquals(12_000, number(oldest, "SELECT COUNT(*) FROM big WHERE note = 'short'"));
  }

  @Test
  void aTransactionOnAnotherTableDoesNotHoldUpCompaction() throws Exception {
    open("", SCHEMA + ";" + FILL);
    Connection open = transaction();
    run(open, "UPDATE t SET n = 7 WHERE id = 1");
    run(owner, "DELETE FROM big WHERE id > 10");
    await("SELECT compactions > 0 FROM sys.memory");
    open.rollback();
    assertEquals("0|10", text(owner, "SELECT SUM(n), (SELECT COUNT(*) FROM big) FROM t"));
  }

  @Test
  void deletingAFewLargeRowsCompactsTheirTable() throws Exception {
    open(
        "",
        "CREATE TABLE wide (id INT PRIMARY KEY, note VARCHAR);"
            + "INSERT INTO wide SELECT x, x || REPEAT('x', 4000) FROM SYSTEM_RANGE(1, 1000)");
    long fullBytes = number(owner, "SELECT size_bytes FROM sys.tables");
    run(owner, "DELETE FROM wide WHERE id > 100");
    await("SELECT compactions = 1 FROM sys.memory");
    await("SELECT size_bytes < " + fullBytes / 3 + " FROM sys.tables");
    assertEquals(
        100, number(owner, "SELECT COUNT(*) FROM wide WHERE note = id || REPEAT('x', 4000)"));
  }

  @Test
  void aSnapshotOutlivesTheCompactionOfItsTable() throws Exception {
    open("", SCHEMA + "; INSERT INTO big VALUES (0, 'the only row at first')");
    Connection reader = readOnlyTransaction();
    read(reader);
    run(owner, FILL + "; DELETE FROM big WHERE id <> 1");
    await("SELECT compactions > 0 FROM sys.memory");
    run(owner, "INSERT INTO big VALUES (0, 'a later row of that key')");
    assertEquals("0|the only row at first", text(reader, "SELECT * FROM big"));
  }
}
