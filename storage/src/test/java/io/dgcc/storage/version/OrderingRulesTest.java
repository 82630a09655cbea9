package io.dgcc.storage.version;

import static io.dgcc.storage.version.VersionedTable.CODE;
import static io.dgcc.storage.version.VersionedTable.NOTE;
import static io.dgcc.storage.version.VersionedTable.SHELF;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.version.VersionedTable.Item;
import io.dgcc.storage.version.VersionedTable.Reader;
import io.dgcc.storage.version.VersionedTable.Transaction;
import java.util.Map;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * The rules of {@link Versions}, each with one side stopped between its two steps. A reader's two
 * loads cannot be held apart; {@link VersionRacesTest} races those.
 */
@Timeout(60)
class OrderingRulesTest {
  private static final Item ITEM = new Item(1, 10L, 3, "a note too long for its cell");
  private static final Map<Long, Item> BEFORE = Map.of(1L, ITEM);

  private final VersionedTable subject = new VersionedTable();
  private final Versions versions = subject.versions;
  private final Reader reader = subject.new Reader();

  @BeforeEach
  void addTheRow() {
    subject.insert(subject.batch, ITEM);
    subject.publish();
  }

  /** Runs {@code meanwhile} while another thread's work stands where it first needs a monitor. */
  private static void whileStoppedAt(Object monitor, Runnable work, Runnable meanwhile)
      throws Exception {
    FutureTask<Boolean> task = new FutureTask<>(work, true);
    Thread thread = new Thread(task);
    synchronized (monitor) {
      thread.start();
      while (thread.getState() != Thread.State.BLOCKED) {
        assertFalse(task.isDone(), "The work never needed the monitor");
        Thread.sleep(1);
      }
      meanwhile.run();
    }
    task.get();
  }

  /** Changes the row, and then another so often that a sweep drops the chunk of that change. */
  private void changeAndFillAChunk() {
    subject.set(subject.batch, 1, SHELF, 4L);
    subject.insert(subject.batch, new Item(2, null, 0, ""));
    for (int i = 0; i < ImageLog.CHUNK_WORDS; i++) {
      subject.set(subject.batch, 2, NOTE, "");
      subject.publish();
    }
  }

  @Test
  void theHeadIsSetBeforeACellOrANewEntry() {
    reader.open();
    RowWriter watched =
        new RowWriter(0) {
          @Override
          protected void replace(Table table, int slot, int column, long cell) {
            super.replace(table, slot, column, cell);
            reader.assertSees(BEFORE);
          }

          @Override
          public void link(Table table, int index, int slot) {
            super.link(table, index, slot);
            reader.assertSees(BEFORE);
          }
        };
    watched.writeWith(versions.pen());
    subject.set(watched, 1, NOTE, "another");
    subject.insert(watched, new Item(2, 20L, 3, ""));
  }

  @Test
  void theHeadIsSetBeforeAnEntryLeaves() {
    reader.open();
    Transaction watched =
        subject.new Transaction() {
          @Override
          public void changing(Table table, int slot, long columns) {
            reader.assertSees(BEFORE);
            super.changing(table, slot, columns);
            reader.assertSees(BEFORE);
          }
        };
    subject.set(watched.writer, 1, CODE, 11L);
    assertFalse(watched.draft.isEmpty());
  }

  @Test
  void anEntryIsBuriedBeforeItLeaves() throws Exception {
    reader.open();
    // A graveyard's first burial takes its monitor.
    whileStoppedAt(
        subject.table.indexes().get(CODE).graveyard(),
        () -> subject.set(subject.batch, 1, CODE, 11L),
        () -> reader.assertSees(BEFORE));
    reader.assertSees(BEFORE);
  }

  @Test
  void aRollbackMovesTheHeadOn() {
    int slot = subject.slotOf(1);
    Transaction transaction = subject.new Transaction();
    for (int round = 0; round < 3; round++) {
      long head = Heads.of(subject.table.rows(), slot);
      reader.open();
      subject.set(transaction.writer, 1, NOTE, "never committed");
      versions.show(transaction.end(false));

      // A reader that loaded the undone cell has only the head to warn it.
      assertFalse(reader.snapshot.readsInPlace(Heads.of(subject.table.rows(), slot)));
      assertTrue(Heads.of(subject.table.rows(), slot) > head);
      reader.assertSees(BEFORE);
    }
  }

  @Test
  void aCommitIsNeitherSeenNorSweptBeforeItIsShown() {
    subject.batch.delete(subject.table, subject.slotOf(1));
    subject.batch.commit();
    long stamp = versions.seal();
    versions.sweep(0);
    assertTrue(versions.horizon() < stamp);
    reader.open().assertSees(BEFORE);
    versions.show(stamp);
    reader.open().assertSees(Map.of());
  }

  @Test
  void aSweepSetsTheHorizonBeforeItReadsThePins() throws Exception {
    assertTrue(versions.canSweep());
    whileStoppedAt(
        versions.pins,
        () -> versions.sweep(0),
        () -> assertEquals(versions.visible(), versions.horizon()));
  }

  @Test
  void aPinThatASweepMissedMovesOn() throws Exception {
    whileStoppedAt(
        versions.pins,
        reader::open,
        () -> {
          changeAndFillAChunk();
          versions.sweep(0);
        });
    reader.assertSees(Map.of(1L, new Item(1, 10L, 4, ITEM.note()), 2L, new Item(2, null, 0, "")));
  }

  @Test
  void aPinThatIsAboutToMoveOnHidesNothingFromAnOlderOne() {
    reader.open();
    subject.insert(subject.batch, new Item(3, null, 0, ""));
    subject.publish();
    Pin late = new Pin(versions, this);
    long missed = versions.visible();
    changeAndFillAChunk();
    versions.sweep(0);
    late.set(missed);
    subject.batch.delete(subject.table, subject.slotOf(1));
    subject.publish();
    versions.sweep(0);
    reader.assertSees(BEFORE);
  }

  @Test
  void idlePinsGoWithNoSweep() {
    for (int i = 0; i < 1_000; i++) {
      Pin pin = new Pin(versions, this);
      pin.open();
      pin.close();
    }
    assertTrue(versions.pins.size() < 100);
  }

  @Test
  void anImageIsKeptBeforeItsChunkIsDropped() throws Exception {
    reader.open();
    int slot = subject.slotOf(1);
    changeAndFillAChunk();
    whileStoppedAt(
        versions.log,
        () -> versions.sweep(0),
        () -> assertNotNull(versions.kept(reader.pin.stamp(), subject.table.rows(), slot)));
    assertNull(versions.log.chunkAt(Heads.of(subject.table.rows(), slot) / 2));
    reader.assertSees(BEFORE);
  }

  @Test
  void whatAPinSeesIsFreedOnlyAfterIt() {
    reader.open();
    subject.set(subject.batch, 1, NOTE, "");
    subject.batch.delete(subject.table, subject.slotOf(1));
    subject.publish();
    assertEquals(0, versions.sweep(0));
    subject.insert(subject.batch, new Item(1, 10L, 3, "x".repeat(ITEM.note().length())));
    subject.publish();
    reader.assertSees(BEFORE);

    reader.pin.close();
    // The slot, the note, and an entry of each index.
    assertEquals(2 + VersionedTable.INDEXES, versions.sweep(0));
  }
}
