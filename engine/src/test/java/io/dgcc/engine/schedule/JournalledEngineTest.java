package io.dgcc.engine.schedule;

import static io.dgcc.engine.schedule.SmallDatabase.TEXT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.engine.call.AnyAnswer;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallState;
import io.dgcc.engine.journal.Boundary;
import io.dgcc.engine.journal.Commit;
import io.dgcc.engine.read.Reading;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.version.Versions;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What callers and readers see while the log is slow, and after a commit has thrown. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class JournalledEngineTest {
  enum Path {
    OWN_CALL,
    BATCH,
    TRANSACTION,
    AFTER_A_WAIT
  }

  private final SmallDatabase database = new SmallDatabase();
  private final Session writer = database.open();
  private final Session reader = database.open();
  private final Versions versions = writer.scheduler().shared.versions();
  private final BlockingQueue<Commit> unsynced = new LinkedBlockingQueue<>();
  private volatile boolean slow;

  /** Runs when a commit with changes is appended. */
  private volatile Runnable fault = () -> {};

  @BeforeEach
  void attachJournal() {
    database.engine.journalTo(
        commit -> {
          if (!commit.isEmpty()) {
            fault.run();
          }
          if (slow) {
            unsynced.add(commit);
          } else {
            commit.release();
          }
          return true;
        });
  }

  @AfterEach
  void close() {
    database.close();
  }

  private void failAppends(boolean outOfMemory) {
    fault =
        () -> {
          if (outOfMemory) {
            throw new OutOfMemoryError("Thrown by the test");
          }
          throw new IllegalStateException("Thrown by the test");
        };
  }

  private static void assertStopped(Executable work) {
    assertEquals("40003", assertThrows(DbException.class, work).sqlState());
  }

  @Test
  void aCommitIsNeitherSeenNorAnsweredBeforeItIsDurable() throws InterruptedException {
    slow = true;
    Call call = database.append(0, "new");
    writer.submit(call, null);
    Commit commit = unsynced.take();
    // The batch is over once the turn is free.
    database.engine.pause(Function.<Boundary>identity());

    assertEquals("", database.read(reader, 0));
    assertEquals(CallState.ENDED, call.state());
    commit.release();
    call.await();
    assertEquals("new", database.read(reader, 0));
  }

  @Test
  void aCommitIsVisibleBeforeItIsAnswered() throws InterruptedException {
    slow = true;
    CountDownLatch answered = new CountDownLatch(1);
    writer.submit(database.append(0, "new"), new AnyAnswer(answered::countDown));
    Thread syncer = new Thread(unsynced.take()::release);
    // Handing over a callback takes the courier's monitor.
    synchronized (writer.scheduler().courier) {
      syncer.start();
      while (syncer.getState() != Thread.State.BLOCKED) {
        assertTrue(syncer.isAlive());
        Thread.sleep(1);
      }
      assertEquals(versions.committed(), versions.visible());
    }
    answered.await();
  }

  @ParameterizedTest
  @CsvSource({
    "OWN_CALL, true", "OWN_CALL, false",
    "BATCH, true", "BATCH, false",
    "TRANSACTION, true", "TRANSACTION, false",
    "AFTER_A_WAIT, true", "AFTER_A_WAIT, false"
  })
  void aCommitThatThrowsStopsTheEngine(Path path, boolean outOfMemory) throws InterruptedException {
    writer.execute(database.append(0, "logged"));
    try (Reading earlier = reader.snapshot()) {
      failAppends(outOfMemory);
      Call lost = database.append(0, " lost");
      switch (path) {
        case OWN_CALL -> assertStopped(() -> writer.execute(lost));
        case BATCH -> {
          writer.submit(lost, null);
          assertStopped(lost::await);
        }
        case TRANSACTION -> assertStopped(database.holding(0, " lost")::commit);
        case AFTER_A_WAIT -> {
          Session holder = database.holding(0, " undone");
          writer.submit(lost, null);
          SmallDatabase.awaitState(lost, CallState.WAITING);
          holder.rollback();
          assertStopped(lost::await);
        }
      }

      // A journal that works again must not bring the lost rows back.
      fault = () -> {};
      assertStopped(() -> writer.execute(database.append(1, "later")));
      Call submitted = database.append(1, "later");
      writer.submit(submitted, null);
      assertStopped(submitted::await);
      assertStopped(() -> database.holding(1, "later"));
      assertStopped(() -> database.read(reader, 0));
      assertStopped(() -> database.read(database.open(), 0));
      assertStopped(reader::snapshot);
      assertStopped(() -> database.engine.pause(Function.<Boundary>identity()));
      assertTrue(versions.visible() < versions.committed());
      assertEquals("logged", earlier.rows(database.table).next()[TEXT]);
    }
  }

  @Test
  void aStopAnswersTheCallsThatWaitAndLeavesTheJournalItsOwn() throws InterruptedException {
    Session holder = database.holding(0, "held");
    Call waiting = database.append(0, "waiting");
    Call behind = database.append(1, "behind");
    writer.submit(waiting, null);
    writer.submit(behind, null);
    SmallDatabase.awaitState(waiting, CallState.WAITING);
    SmallDatabase.awaitState(behind, CallState.HELD_BACK);
    database.engine.pause(Function.<Boundary>identity());
    slow = true;
    Call logged = database.append(2, "logged");
    database.open().submit(logged, null);
    Commit commit = unsynced.take();

    failAppends(true);
    assertStopped(() -> database.open().execute(database.append(3, "lost")));
    assertStopped(waiting::await);
    assertStopped(behind::await);
    assertStopped(holder::commit);
    assertEquals(CallState.ENDED, logged.state());
    assertFalse(commit.isEmpty());
    commit.release();
    logged.await();
    assertTrue(versions.visible() < versions.committed());
  }
}
