package io.dgcc.testsuite.durability;

import static io.dgcc.testsuite.durability.Databases.*;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Lists;
import io.dgcc.engine.journal.Entry;
import io.dgcc.recovery.Verification;
import io.dgcc.recovery.file.Directory;
import io.dgcc.recovery.file.FileKind;
import io.dgcc.recovery.record.LogRecord;
import io.dgcc.recovery.record.RecordWriter;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.RowChange;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One test for each kind of damage to a database with a checkpoint and two segments after it. */
class DamageTest {
  private static final Path CHECKPOINT = HOME.resolve("checkpoint-000000000002.dgcc");
  private static final Path FIRST = HOME.resolve("log-000000000002.dgcc");
  private static final Path LAST = HOME.resolve("log-000000000003.dgcc");
  private static final int HEADER_BYTES = 32;
  private static final int SEAL_BYTES = 13;

  private Map<Path, ByteBuffer> files;

  @BeforeEach
  void makeDatabase() throws SQLException {
    files = database();
  }

  private static Map<Path, ByteBuffer> database() throws SQLException {
    SimulatedDisk disk = new SimulatedDisk();
    try (Connection connection = open(disk)) {
      run(
          connection,
          "CREATE TABLE t (n INT PRIMARY KEY)",
          "INSERT INTO t VALUES (1)",
          "CHECKPOINT",
          "INSERT INTO t VALUES (2)");
      disk.observer =
          step -> {
            if (step.startsWith("rename checkpoint")) {
              throw new IOException("No space left on device");
            }
          };
      assertRefused("90028", () -> run(connection, "CHECKPOINT"));
      run(connection, "INSERT INTO t VALUES (3)", "INSERT INTO t VALUES (4)");
    }
    return disk.contents();
  }

  @Test
  void aWholeDatabaseOpens() throws SQLException {
    assertEquals(Set.of(CHECKPOINT, FIRST, LAST), files.keySet());
    Verification found = Verification.of(SimulatedDisk.holding(files), HOME);
    assertEquals(1, found.checkpointRows());
    assertEquals(3, found.logRecords());
    assertOpensWith("1", "2", "3", "4");
  }

  @Test
  void aTornLastRecordIsDropped() throws SQLException {
    resize(LAST, size(LAST) - SEAL_BYTES - 1);
    assertOpensWith("1", "2", "3");
  }

  @Test
  void rubbishAfterTheLastRecordIsDropped() throws SQLException {
    int end = size(LAST);
    resize(LAST, end + 500);
    Arrays.fill(files.get(LAST).array(), end, end + 500, (byte) 3);
    assertOpensWith("1", "2", "3", "4");
  }

  @Test
  void aFlipOfAnyByteIsFoundUnlessItIsInTheLastSeal() throws SQLException {
    for (Path file : files.keySet()) {
      for (int offset = 0; offset < size(file) - (file.equals(LAST) ? SEAL_BYTES : 0); offset++) {
        flip(file, offset);
        DbException refusal =
            assertThrows(
                DbException.class,
                () -> Verification.of(SimulatedDisk.holding(files), HOME),
                file + " " + offset);
        assertTrue(refusal.getMessage().contains(file + " at offset "), refusal.getMessage());
        flip(file, offset);
      }
    }
    flip(LAST, size(LAST) - 1);
    assertOpensWith("1", "2", "3", "4");
  }

  @Test
  void damageInTheMiddleOfTheLog() {
    flip(LAST, HEADER_BYTES + 20);
    assertDamaged(LAST + " at offset 32");
  }

  @Test
  void zerosInTheMiddleOfTheLog() {
    Arrays.fill(files.get(LAST).array(), HEADER_BYTES, size(LAST) - SEAL_BYTES, (byte) 0);
    assertDamaged(LAST + " at offset 32");
  }

  @Test
  void anEarlierSegmentCutShort() {
    resize(FIRST, HEADER_BYTES);
    assertDamaged(FIRST + " at offset 32", "goes on");
  }

  @Test
  void aMissingFirstSegment() {
    files.remove(FIRST);
    assertDamaged(FIRST.toString(), "missing");
  }

  @Test
  void aMissingLastSegment() {
    files.remove(LAST);
    assertDamaged(LAST.toString(), "missing");
  }

  @Test
  void aMissingCheckpoint() {
    files.remove(CHECKPOINT);
    assertDamaged("checkpoint", "missing");
  }

  @Test
  void aDamagedCheckpoint() {
    flip(CHECKPOINT, size(CHECKPOINT) - 20);
    assertDamaged(CHECKPOINT + " at offset");
  }

  @Test
  void aCheckpointCutShort() {
    resize(CHECKPOINT, size(CHECKPOINT) - 15);
    assertDamaged(CHECKPOINT + " at offset " + size(CHECKPOINT));
  }

  @Test
  void anEmptiedFile() {
    resize(LAST, 0);
    assertDamaged(LAST + " at offset 0");
  }

  @Test
  void aSegmentUnderAnotherName() {
    files.put(FIRST, files.remove(LAST));
    assertDamaged(FIRST.toString(), "written as " + LAST.getFileName());
  }

  @Test
  void aSegmentOfAnotherDatabase() throws SQLException {
    files.put(LAST, database().get(LAST));
    assertDamaged(LAST.toString(), "another database");
  }

  @Test
  void aNewerFormat() {
    files.get(CHECKPOINT).putInt(8, 3);
    assertRefused(
        "90048", () -> open(SimulatedDisk.holding(files)), "version 3", CHECKPOINT.toString());
  }

  @ParameterizedTest
  @CsvSource({"1, 5", "0, 1"})
  void aReplayThatDiverges(long digest, int value) throws IOException {
    SimulatedDisk disk = SimulatedDisk.holding(files);
    Entry insert =
        new Entry.Changes(
            List.of(
                new RowChange.Insert(
                    new QualifiedName("PUBLIC", "T"), new Object[] {(long) value})));
    try (Directory directory = Directory.open(disk, HOME)) {
      directory.read(FileKind.SEGMENT, 3).close();
      directory.publish(
          FileKind.SEGMENT,
          3,
          frames ->
              new RecordWriter().write(new LogRecord(List.of(insert), Map.of(), digest), frames));
    }
    files = disk.contents();
    assertDamaged("diverges", "at offset");
  }

  private void assertOpensWith(String... rows) throws SQLException {
    SimulatedDisk disk = SimulatedDisk.holding(files);
    try (Connection connection = open(disk)) {
      run(connection, "INSERT INTO t VALUES (0)");
    }
    try (Connection connection = open(disk)) {
      assertEquals(Lists.asList("0", rows), rows(connection, "SELECT n FROM t ORDER BY n"));
    }
  }

  private void assertDamaged(String... words) {
    SimulatedDisk disk = SimulatedDisk.holding(files);
    assertRefused("90030", () -> open(disk), words);
    assertEquals(files, disk.contents());
    assertFalse(disk.isInUse());
  }

  private int size(Path file) {
    return files.get(file).capacity();
  }

  private void resize(Path file, int size) {
    files.put(file, ByteBuffer.wrap(Arrays.copyOf(files.get(file).array(), size)));
  }

  private void flip(Path file, int offset) {
    files.get(file).array()[offset] ^= 0x10;
  }
}
