package io.dgcc.testsuite.durability;

import static io.dgcc.testsuite.durability.Databases.*;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.dgcc.recovery.Verification;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.storage.error.DbException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A database on the real file system. */
class DirectoryTest {
  @TempDir Path root;

  @Test
  void aDirectoryWithOtherFilesIsRefusedAndLeftAlone() throws IOException {
    Path letter = Files.writeString(root.resolve("letter.txt"), "Dear");
    assertRefused("90028", () -> open(root), "letter.txt");
    try (Stream<Path> files = Files.list(root)) {
      assertEquals(List.of(letter), files.toList());
    }
    assertRefused("90028", () -> open(letter), "is not a directory");
    assertRefused("90028", () -> open(letter.resolve("below")), "letter.txt");
  }

  @Test
  void aDirectoryThatCannotBeWrittenIsRefused() {
    assumeTrue(root.toFile().setWritable(false) && !Files.isWritable(root));
    try {
      assertRefused("90028", () -> open(root), "permission is denied");
    } finally {
      assertTrue(root.toFile().setWritable(true));
    }
  }

  @Test
  void otherFilesBesideADatabaseAreKept() throws Exception {
    open(root).close();
    Path letter = Files.writeString(root.resolve("letter.tmp"), "Dear");
    try (Connection connection = open(root)) {
      run(connection, "CREATE TABLE t (n INT)", "CHECKPOINT");
      assertEquals(
          "90020",
          assertThrows(DbException.class, () -> Verification.of(Disk.local(), root)).sqlState());
    }
    assertEquals("Dear", Files.readString(letter));
  }

  @Test
  void deletingALargeFileSparesItsOtherNames() throws IOException {
    byte[] contents = new byte[20 << 20];
    contents[contents.length - 1] = 7;
    Path alone = Files.write(root.resolve("alone"), contents);
    Path linked = Files.write(root.resolve("linked"), contents);
    Path kept = Files.createLink(root.resolve("kept"), linked);
    Path pointer = Files.createSymbolicLink(root.resolve("pointer"), kept);
    for (Path file : List.of(alone, linked, pointer)) {
      Disk.local().delete(file);
    }
    try (Stream<Path> files = Files.list(root)) {
      assertEquals(List.of(kept), files.toList());
    }
    assertArrayEquals(contents, Files.readAllBytes(kept));
  }

  @Test
  void anInterruptAffectsAtMostItsOwnCall() throws SQLException {
    Path home = root.resolve("home");
    List<String> committed = new ArrayList<>();
    try {
      Thread.currentThread().interrupt();
      try (Connection connection = open(home)) {
        Thread.interrupted();
        run(connection, "CREATE TABLE t (n INT PRIMARY KEY)");
        for (int n = 0; n < 20; n++) {
          Thread.currentThread().interrupt();
          try {
            run(connection, "INSERT INTO t VALUES (" + n + ")");
            committed.add(Integer.toString(n));
            run(
                connection,
                n % 2 == 0 ? "CHECKPOINT" : "BACKUP TO '" + root.resolve("copy" + n) + "'");
          } catch (SQLException e) {
            assertEquals("57014", e.getSQLState(), e.getMessage());
          }
          assertTrue(Thread.interrupted(), "the interrupt is kept for the caller");
        }
        run(connection, "INSERT INTO t VALUES (99)", "CREATE INDEX backwards ON t (n DESC)");
        committed.add("99");
        Thread.currentThread().interrupt();
      }
    } finally {
      Thread.interrupted();
    }
    try (Connection connection = open(home)) {
      assertEquals(committed, rows(connection, "SELECT n FROM t ORDER BY n"));
    }
  }

  @Test
  void aBackupUnderLoadIsWholeAndHasEveryEarlierAnswer() throws SQLException {
    Path home = root.resolve("home");
    AtomicLongArray answered = new AtomicLongArray(Ledger.CLIENTS);
    AtomicBoolean goOn = new AtomicBoolean(true);
    try (Connection connection = open(home)) {
      Ledger.create(connection);
      CompletableFuture<Void> clients =
          Ledger.start("jdbc:dgcc:file:" + home, goOn::get, answered::set);
      try {
        for (int round = 0; round < 5; round++) {
          long[] before = IntStream.range(0, Ledger.CLIENTS).mapToLong(answered::get).toArray();
          run(connection, "BACKUP TO '" + root.resolve("copy" + round) + "'");
          try (Connection copy = open(root.resolve("copy" + round))) {
            Ledger.check(copy, before);
          }
        }
      } finally {
        goOn.set(false);
        clients.join();
      }
      assertRefused(
          "90028",
          () -> run(connection, "BACKUP TO '" + root.resolve("copy0") + "'"),
          "already holds a database");
      assertRefused("90020", () -> run(connection, "BACKUP TO '" + home + "'"));
    }
  }

  @Test
  void aLargeDatabaseComesBackFromTheLogAndFromACheckpoint() throws Exception {
    String summary = "SELECT COUNT(*), SUM(n), SUM(CHAR_LENGTH(pad)), MAX(code) FROM t";
    List<String> expected;
    try (Connection connection = open(root.resolve("home"))) {
      run(
          connection,
          "CREATE TABLE t (n INT PRIMARY KEY, code VARCHAR(20) UNIQUE, pad VARCHAR)",
          "INSERT INTO t VALUES (0, 'c', REPEAT('€', 2000000))");
      for (int size = 1; size < 100_000; size *= 2) {
        run(
            connection,
            "INSERT INTO t SELECT n + "
                + size
                + ", 'c' || (n + "
                + size
                + "), REPEAT('x', MOD(n, 40)) FROM t");
      }
      run(connection, "DELETE FROM t WHERE MOD(n, 7) = 3");
      expected = rows(connection, summary);
      copyFiles(root.resolve("home"), root.resolve("crashed"));
    }
    assertEquals(0, Verification.of(Disk.local(), root.resolve("home")).logRecords());
    for (String name : List.of("home", "crashed")) {
      try (Connection connection = open(root.resolve(name))) {
        assertEquals(expected, rows(connection, summary));
        assertEquals(77_777, number(connection, "SELECT n FROM t WHERE code = 'c77777'"));
      }
    }
  }
}
