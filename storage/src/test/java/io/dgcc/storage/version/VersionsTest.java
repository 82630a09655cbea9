package io.dgcc.storage.version;

import static io.dgcc.storage.version.VersionedTable.INDEXES;
import static io.dgcc.storage.version.VersionedTable.NOTE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.index.Slots;
import io.dgcc.storage.version.VersionedTable.Item;
import io.dgcc.storage.version.VersionedTable.Reader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The version store against a map for each stamp, on one thread. */
class VersionsTest {
  /** A reader with a scan that goes on a few rows at a time, between the writers' steps. */
  private record SlowScan(Reader reader, Slots slots, Iterator<Item> expected) {
    static SlowScan start(Reader reader, RandomHistory history, Random random) {
      int index = random.nextInt(INDEXES);
      boolean backwards = random.nextBoolean();
      Map<Long, Item> rows = history.at(reader.pin.stamp());
      return new SlowScan(
          reader,
          reader.scan(index, backwards),
          VersionedTable.inOrder(rows.values(), index, backwards).iterator());
    }

    /** Returns false at the end. */
    boolean advance(int rows) {
      for (int i = 0; i < rows; i++) {
        int slot = slots.next();
        assertEquals(expected.hasNext(), slot >= 0);
        if (slot < 0) {
          return false;
        }
        assertEquals(expected.next(), reader.item(slot));
      }
      return true;
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "2, 5", "3, 12", "4, 40", "5, 250"})
  void everyPinSeesItsStampByEveryIndex(int seed, int keysPerLane) {
    Random random = new Random(seed);
    RandomHistory history = new RandomHistory(random, keysPerLane);
    VersionedTable subject = history.subject;
    List<SlowScan> scans = new ArrayList<>();
    for (int step = 0; step < 2_500; step++) {
      history.step();
      if (random.nextInt(12) == 0 && scans.size() < 6) {
        scans.add(SlowScan.start(subject.new Reader().open(), history, random));
      }
      scans.replaceAll(
          scan ->
              scan.advance(random.nextInt(8))
                  ? scan
                  : SlowScan.start(scan.reader, history, random));
      if (!scans.isEmpty() && random.nextInt(7) == 0) {
        // The oldest is seldom chosen, so that newer pins come and go above it.
        int chosen = Math.max(random.nextInt(scans.size()), random.nextInt(scans.size()));
        Reader reader = scans.get(chosen).reader;
        reader.assertSees(history.at(reader.pin.stamp()));
        if (random.nextBoolean()) {
          scans.remove(chosen).reader.pin.close();
        }
      }
      if (random.nextInt(40) == 0) {
        history.assertTransactionsSeeTheirRows();
      }
      assertTrue(subject.versions.horizon() <= subject.versions.visible());
    }

    history.settle();
    subject.versions.sweep(0);
    for (SlowScan scan : scans) {
      scan.reader.assertSees(history.at(scan.reader.pin.stamp()));
      scan.reader.pin.close();
    }
    subject.versions.sweep(0);
    subject.table.verify();
    subject.table.indexes().forEach(index -> assertTrue(index.graveyard().isEmpty()));
    assertFalse(subject.versions.hasRelics());
    assertTrue(subject.versions.sizeBytes() <= ImageLog.CHUNK_WORDS * Long.BYTES);
  }

  @Test
  void anIdlePinCostsOneVersionOfAHotRow() {
    VersionedTable subject = new VersionedTable();
    Item first = new Item(1, 1L, 1, "the note that the pin sees");
    subject.insert(subject.batch, first);
    subject.publish();
    Reader reader = subject.new Reader().open();
    for (long round = 0; round < 20_000; round++) {
      subject.set(subject.batch, 1, VersionedTable.CODE, round % 3);
      subject.set(subject.batch, 1, NOTE, "a note that nobody sees " + round);
      subject.publish();
      subject.versions.sweep(0);
    }
    assertTrue(subject.versions.sizeBytes() < 3 * ImageLog.CHUNK_WORDS * Long.BYTES);
    reader.assertSees(Map.of(1L, first));
    assertEquals(0, subject.sweepsAskedFor.get());
    reader.pin.close();
    assertEquals(1, subject.sweepsAskedFor.get());
  }

  @Test
  void aReaderOverTheLimitKeepsItsVersionsUntilItHasStopped() {
    VersionedTable subject = new VersionedTable(50_000);
    Item big = new Item(1, 1L, 1, "x".repeat(100_000));
    subject.insert(subject.batch, big);
    subject.publish();
    Reader reader = subject.new Reader().open();
    subject.set(subject.batch, 1, NOTE, "");
    subject.publish();
    subject.versions.sweep(0);
    subject.set(subject.batch, 1, NOTE, "y".repeat(100_000));
    subject.publish();

    assertTrue(assertThrows(DbException.class, reader.pin::check).is(SqlState.SNAPSHOT_TOO_OLD));
    assertTrue(subject.versions.roomBytes() < 0);
    reader.assertSees(Map.of(1L, big));
    reader.pin.rest();
    subject.versions.sweep(0);
    assertEquals(50_000, subject.versions.roomBytes());
    assertThrows(DbException.class, reader.pin::resume);
    subject.new Reader().open().pin.check();
  }
}
