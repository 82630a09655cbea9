package io.dgcc.testsuite.durability;

import static io.dgcc.testsuite.durability.Databases.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.CallResult;
import io.dgcc.driver.Procedure;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What callers are told when the disk fails under a running database. */
class FaultTest {
  private final SimulatedDisk disk = new SimulatedDisk();
  private Connection connection;

  @BeforeEach
  void openDatabase() throws SQLException {
    connection = open(disk);
    run(
        connection,
        "CREATE TABLE t (n INT PRIMARY KEY, pad VARCHAR(999))",
        "INSERT INTO t (n) VALUES (1)");
  }

  @AfterEach
  void closeDatabase() throws SQLException {
    connection.close();
    assertFalse(disk.isInUse());
  }

  @ParameterizedTest
  @ValueSource(strings = {"write log", "sync log"})
  void aFailedLogStopsTheDatabaseUntilItIsReopened(String failing) throws SQLException {
    // Behind a checkpoint, the logger has nothing left to write.
    run(connection, "CHECKPOINT");
    List<String> steps = new CopyOnWriteArrayList<>();
    disk.observer =
        step -> {
          steps.add(step);
          if (step.startsWith(failing)) {
            throw new IOException("No space left on device");
          }
        };
    assertRefused(
        "40003", () -> run(connection, "INSERT INTO t (n) VALUES (2)"), "No space left on device");
    int count = steps.size();
    for (String sql :
        List.of(
            "SELECT * FROM t",
            "INSERT INTO t (n) VALUES (3)",
            "CHECKPOINT",
            "BACKUP TO '" + HOME + "-copy'")) {
      assertRefused("90028", () -> run(connection, sql), "No space left on device");
    }
    assertFalse(connection.isValid(1));
    connection.close();
    assertEquals(count, steps.size(), "nothing is written or synced after a failure");

    disk.observer = step -> {};
    connection = open(disk);
    assertEquals(List.of("1"), rows(connection, "SELECT n FROM t WHERE n <> 2"));
  }

  @Test
  void callsGoOnAfterAFailedCheckpoint() throws SQLException {
    disk.observer =
        step -> {
          if (step.startsWith("write checkpoint")) {
            throw new IOException("No space left on device");
          }
        };
    assertRefused("90028", () -> run(connection, "CHECKPOINT"), "No space left on device");
    run(connection, "INSERT INTO t (n) VALUES (2)");
    assertEquals(List.of("log-000000000001.dgcc", "log-000000000002.dgcc"), disk.list(HOME));
    disk.observer = step -> {};
    run(connection, "CHECKPOINT");
    assertEquals(List.of("checkpoint-000000000003.dgcc", "log-000000000003.dgcc"), disk.list(HOME));
  }

  @Test
  void aReadIsNotAnsweredBeforeWhatItSawIsOnDisk() throws Exception {
    run(
        connection,
        "CREATE PROCEDURE put(IN v INT) MODIFIES SQL DATA BEGIN ATOMIC INSERT INTO t (n) VALUES (v); END",
        "CREATE PROCEDURE tally(OUT c BIGINT) READS SQL DATA BEGIN ATOMIC SELECT COUNT(*) INTO c FROM t; END");
    CompletableFuture<Void> syncing = new CompletableFuture<>();
    CompletableFuture<Void> read = new CompletableFuture<>();
    disk.observer =
        step -> {
          if (step.startsWith("sync log")) {
            syncing.complete(null);
            read.completeOnTimeout(null, 200, TimeUnit.MILLISECONDS).join();
            throw new IOException("Input/output error");
          }
        };
    try (Connection other = open(disk)) {
      Procedure tally = procedure(other, "tally");
      CompletableFuture<CallResult> write = procedure(connection, "put").submit(2);
      syncing.join();
      CompletableFuture<CallResult> count =
          tally.submit().whenComplete((result, failure) -> read.complete(null));
      assertThrows(ExecutionException.class, count::get);
      assertEquals(
          "40003",
          ((SQLException) assertThrows(ExecutionException.class, write::get).getCause())
              .getSQLState());
    }
  }

  @Test
  void aBackupCutShortNeverOpensAsAnotherDatabase() throws SQLException {
    Path copy = HOME.resolveSibling("copy");
    Random random = new Random(1);
    List<SimulatedDisk> crashes = new ArrayList<>();
    disk.observer = step -> crashes.add(disk.afterPowerLoss(random::nextBoolean));
    run(connection, "BACKUP TO '" + copy + "'");
    disk.observer = step -> {};
    for (SimulatedDisk crashed : crashes) {
      if (crashed.list(copy).stream().anyMatch(name -> name.endsWith(".dgcc"))) {
        try (Connection restored = open(crashed, copy, "")) {
          assertEquals(List.of("1"), rows(restored, "SELECT n FROM t"));
        } catch (SQLException e) {
          assertEquals("90030", e.getSQLState());
        }
      }
    }
    try (Connection restored = open(disk.afterPowerLoss(() -> false), copy, "")) {
      assertEquals(List.of("1"), rows(restored, "SELECT n FROM t"));
    }
  }

  @Test
  void diskUseStaysBounded() throws SQLException {
    connection.close();
    connection = open(disk, HOME, ";checkpointSize=20000");
    long most = 0;
    try (PreparedStatement update =
        connection.prepareStatement("UPDATE t SET pad = ? WHERE n = 1")) {
      for (int i = 0; i < 3_000; i++) {
        update.setString(1, "x".repeat(900) + i);
        update.executeUpdate();
        most =
            Math.max(most, disk.contents().values().stream().mapToLong(ByteBuffer::capacity).sum());
      }
    }
    assertTrue(most < 1_500_000, most + " bytes");
  }
}
