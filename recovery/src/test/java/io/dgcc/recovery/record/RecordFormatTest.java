package io.dgcc.recovery.record;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import io.dgcc.engine.journal.Entry;
import io.dgcc.engine.journal.Origin;
import io.dgcc.recovery.Verification;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.recovery.file.Directory;
import io.dgcc.recovery.file.FileKind;
import io.dgcc.recovery.file.Frame;
import io.dgcc.recovery.file.FrameReader;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.RowChange;
import io.dgcc.storage.value.ValueWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordFormatTest {
  private static final QualifiedName TABLE = new QualifiedName("S", "T");

  @TempDir Path path;

  @Test
  void theBytesOfARecordAreAsSpecified() throws IOException {
    Entry call =
        new Entry.Command(
            new Origin.Routine(TABLE),
            new Object[] {7L},
            3,
            -1,
            ZoneOffset.UTC,
            2,
            new long[] {64});
    Entry delete = new Entry.Changes(List.of(new RowChange.Delete(TABLE, new Object[] {"é"})));
    LogRecord record =
        new LogRecord(
            List.of(call, delete),
            Map.of(new CounterName(TABLE, null), new Sequence.Position(5, true)),
            255);
    try (Directory directory = Directory.open(Disk.local(), path)) {
      directory.publish(FileKind.SEGMENT, 1, frames -> new RecordWriter().write(record, frames));
      try (FrameReader frames = directory.read(FileKind.SEGMENT, 1)) {
        assertEquals(
            "04"
                + "00000000000000ff"
                + "01"
                + "00080253080254"
                + "02030e"
                + "060104"
                + "0008025a"
                + "028001"
                + "03"
                + "0600020802e9"
                + "0700000a01",
            HexFormat.of().formatHex(frames.next().payload()));
      }
    }
  }

  @Test
  void randomRecordsComeBackAcrossFragments() throws IOException {
    Random random = new Random(1);
    List<LogRecord> records =
        IntStream.of(0, 1, 5, 20_000, 2).mapToObj(size -> record(size, random)).toList();
    try (Directory directory = Directory.open(Disk.local(), path)) {
      RecordWriter writer = new RecordWriter();
      long size =
          directory.publish(
              FileKind.SEGMENT,
              1,
              frames -> {
                for (LogRecord record : records) {
                  writer.write(record, frames);
                }
              });
      assertTrue(size > 4 * Frame.FULL_BYTES);
      try (FrameReader frames = directory.read(FileKind.SEGMENT, 1)) {
        for (LogRecord expected : records) {
          LogRecord found = RecordReader.read(frames.next(), frames);
          assertEquals(
              Lists.transform(expected.entries(), RecordFormatTest::parts),
              Lists.transform(found.entries(), RecordFormatTest::parts));
          assertEquals(expected.counters(), found.counters());
          assertEquals(expected.digest(), found.digest());
        }
        assertTrue(frames.isAtEnd());
      }
    }
  }

  @Test
  void aCommandKeepsOnlyTheOffsetThatItsZoneHadAtItsClock() throws IOException {
    ZoneId paris = ZoneId.of("Europe/Paris");
    List<Entry> calls = new ArrayList<>();
    for (String instant : List.of("2024-01-15T00:00:00Z", "2024-07-15T00:00:00Z")) {
      long micros = Instant.parse(instant).toEpochMilli() * 1_000;
      calls.add(
          new Entry.Command(
              new Origin.Routine(TABLE), new Object[0], 1, micros, paris, 0, new long[0]));
    }
    assertEquals(
        List.of(ZoneOffset.ofHours(1), ZoneOffset.ofHours(2)),
        Lists.transform(writtenAndRead(calls), call -> ((Entry.Command) call).zone()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "0", "3", "2 0 50000"})
  void aDefinitionComesBackWithTheRowsOfEachTableThatItFilled(String sizes) throws IOException {
    List<List<RowChange>> filled = new ArrayList<>();
    for (String size : Splitter.on(' ').omitEmptyStrings().split(sizes)) {
      filled.add(
          LongStream.range(0, Long.parseLong(size))
              .<RowChange>mapToObj(n -> new RowChange.Insert(TABLE, new Object[] {n, size}))
              .toList());
    }
    Origin origin = new Origin.Definition("ALTER", "S");
    Entry written =
        new Entry.Command(
            origin, new Object[0], 1, 2, ZoneOffset.UTC, 3, new long[0], null, filled);
    Entry.Command read = (Entry.Command) Iterables.getOnlyElement(writtenAndRead(List.of(written)));
    assertEquals(parts(written), parts(read));
    assertEquals(
        Lists.transform(filled, rows -> Lists.transform(rows, RecordFormatTest::parts)),
        Lists.transform(read.filled(), rows -> Lists.transform(rows, RecordFormatTest::parts)));
  }

  private List<Entry> writtenAndRead(List<Entry> entries) throws IOException {
    LogRecord record = new LogRecord(entries, Map.of(), 0);
    try (Directory directory = Directory.open(Disk.local(), path)) {
      directory.publish(FileKind.SEGMENT, 1, frames -> new RecordWriter().write(record, frames));
      try (FrameReader frames = directory.read(FileKind.SEGMENT, 1)) {
        return RecordReader.read(frames.next(), frames).entries();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "060000000000000000, 90048, semantics version 3",
    "02000000000000000063, 90030, unknown item 99",
    "02000000000000000001, 90030, offset 32"
  })
  void aWholeFrameThatCannotBeReadIsRefused(String payload, String state, String words)
      throws IOException {
    ValueWriter bytes = new ValueWriter(0);
    bytes.writeRaw(HexFormat.of().parseHex(payload), 0, payload.length() / 2);
    try (Directory directory = Directory.open(Disk.local(), path)) {
      directory.publish(FileKind.SEGMENT, 1, frames -> frames.append(Frame.RECORD, bytes));
    }
    DbException refusal =
        assertThrows(DbException.class, () -> Verification.of(Disk.local(), path));
    assertEquals(state, refusal.sqlState());
    assertTrue(refusal.getMessage().contains(words), refusal.getMessage());
  }

  private static LogRecord record(int size, Random random) {
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      QualifiedName name = new QualifiedName("S", "N" + random.nextInt(5));
      Object[] values = {random.nextLong(), null, "x".repeat(random.nextInt(50))};
      Origin origin =
          random.nextInt(9) == 0
              ? new Origin.Definition("DROP €" + i, "S")
              : new Origin.Routine(name);
      entries.add(
          random.nextBoolean()
              ? new Entry.Command(
                  origin,
                  values,
                  random.nextLong(),
                  random.nextLong(),
                  ZoneId.of(random.nextBoolean() ? "+09:00" : "-03:30"),
                  random.nextLong(),
                  random.longs(random.nextInt(3)).toArray())
              : new Entry.Changes(
                  List.of(
                      new RowChange.Insert(name, values),
                      new RowChange.Update(TABLE, values, i, 1.5),
                      new RowChange.Delete(name, values))));
    }
    return new LogRecord(
        entries,
        Map.of(new CounterName(TABLE, "ID"), new Sequence.Position(size, false)),
        random.nextLong());
  }

  private static List<?> parts(Object item) {
    if (item instanceof Entry.Command call) {
      return List.of(
          call.origin(),
          Arrays.asList(call.arguments()),
          call.number(),
          call.nowMicros(),
          call.zone(),
          call.seed(),
          Longs.asList(call.draws()));
    } else if (item instanceof Entry.Changes changes) {
      return Lists.transform(changes.rows(), RecordFormatTest::parts);
    } else if (item instanceof RowChange.Insert insert) {
      return List.of("insert", insert.table(), Arrays.asList(insert.row()));
    } else if (item instanceof RowChange.Update update) {
      return List.of(update.table(), Arrays.asList(update.key()), update.column(), update.value());
    }
    RowChange.Delete delete = (RowChange.Delete) item;
    return List.of("delete", delete.table(), Arrays.asList(delete.key()));
  }
}
