package io.dgcc.storage.version;

import static io.dgcc.storage.version.VersionedTable.CODE;
import static io.dgcc.storage.version.VersionedTable.ID;
import static io.dgcc.storage.version.VersionedTable.NOTE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.storage.version.VersionedTable.Item;
import io.dgcc.storage.version.VersionedTable.Reader;
import io.dgcc.storage.version.VersionedTable.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One thread writes and sweeps, while others pin and read. */
@Timeout(120)
class VersionRacesTest {
  /** Has each reader check one fresh pin after another, for as long as the writer works. */
  private static void race(
      VersionedTable subject, int readerCount, int steps, Runnable step, Consumer<Reader> check)
      throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    CountDownLatch started = new CountDownLatch(readerCount);
    List<FutureTask<Boolean>> readers = new ArrayList<>();
    for (int i = 0; i < readerCount; i++) {
      Runnable reading =
          () -> {
            Reader reader = subject.new Reader();
            started.countDown();
            do {
              check.accept(reader.open());
              reader.pin.close();
            } while (!done.get());
          };
      readers.add(new FutureTask<>(reading, true));
      new Thread(readers.get(i)).start();
    }
    try {
      started.await();
      for (int i = 0; i < steps; i++) {
        step.run();
      }
    } finally {
      done.set(true);
    }
    for (FutureTask<Boolean> reader : readers) {
      reader.get();
    }
  }

  private static VersionedTable withOneRow() {
    VersionedTable subject = new VersionedTable();
    subject.insert(subject.batch, new Item(1, 1L, 0, ""));
    subject.publish();
    return subject;
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 100})
  void readersSeeTheirStampsBesideARandomHistory(int keysPerLane) throws Exception {
    RandomHistory history = new RandomHistory(new Random(keysPerLane), keysPerLane);
    race(
        history.subject,
        2,
        8_000,
        history::step,
        reader -> reader.assertSees(history.at(reader.pin.stamp())));
  }

  @Test
  void aCellThatIsAlwaysRolledBackIsNeverSeen() throws Exception {
    VersionedTable subject = withOneRow();
    int slot = subject.slotOf(1);
    long committed = subject.table.rows().cell(slot, NOTE);
    Transaction transaction = subject.new Transaction();
    race(
        subject,
        2,
        300_000,
        () -> {
          transaction.writer.write(subject.table, slot, NOTE, "no");
          subject.versions.show(transaction.end(false));
          if (subject.versions.hasBacklog()) {
            subject.versions.sweep(0);
          }
        },
        reader -> {
          for (int i = 0; i < 20; i++) {
            assertEquals(committed, reader.view.cell(subject.table, slot, NOTE));
          }
        });
  }

  @ParameterizedTest
  @ValueSource(ints = {ID, CODE})
  void aKeyThatLeavesAndReturnsIsAlwaysFound(int index) throws Exception {
    VersionedTable subject = withOneRow();
    // A second reader's pin would keep the graveyard from being empty, which is when it can be
    // missed.
    race(
        subject,
        1,
        100_000,
        () -> {
          subject.batch.delete(subject.table, subject.slotOf(1));
          subject.insert(subject.batch, new Item(1, 1L, 0, ""));
          subject.publish();
          subject.versions.sweep(0);
        },
        reader -> assertTrue(reader.slot(index, 1) >= 0));
  }
}
