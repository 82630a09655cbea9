package io.dgcc.engine.schedule;

import static io.dgcc.engine.schedule.SmallDatabase.awaitState;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.dgcc.engine.call.AnyAnswer;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallState;
import io.dgcc.storage.error.DbException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One connection's calls run and are answered in order, though some leave their batches. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SessionOrderTest {
  private final SmallDatabase database = new SmallDatabase();
  private final Session session = database.open();
  private final BlockingQueue<Call> answers = new LinkedBlockingQueue<>();

  @AfterEach
  void close() {
    database.close();
  }

  private Call submit(long id, String text) {
    Call call = database.append(id, text);
    session.submit(call, new AnyAnswer(() -> answers.add(call)));
    return call;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aCallThatMeetsAHeldKeyHoldsBackOnlyItsOwnConnection(boolean readCommitted)
      throws InterruptedException {
    session.readCommitted(readCommitted);
    Session holder = database.holding(0, "held ");
    Call before = submit(1, "before ");
    Call blocked = submit(0, "blocked");
    Call behind = submit(1, "behind");
    awaitState(blocked, CallState.WAITING);
    awaitState(behind, CallState.HELD_BACK);
    assertEquals(before, answers.take());

    Session other = database.open();
    other.execute(database.append(1, "other "));
    assertNull(answers.peek());
    holder.commit();

    assertEquals(List.of(blocked, behind), List.of(answers.take(), answers.take()));
    assertEquals("held blocked", database.read(session, 0));
    assertEquals("before other behind", database.read(session, 1));
  }

  @Test
  void aCancelledHeadLetsTheRestRun() throws InterruptedException {
    Session holder = database.holding(0, "held");
    Call blocked = database.append(0, "blocked");
    Call behind = database.append(1, "behind");
    session.submit(blocked, null);
    session.submit(behind, null);
    awaitState(blocked, CallState.WAITING);
    awaitState(behind, CallState.HELD_BACK);
    blocked.cancel();

    behind.await();
    assertEquals("57014", assertThrows(DbException.class, blocked::await).sqlState());
    holder.commit();
    assertEquals("held", database.read(session, 0));
    assertEquals("behind", database.read(session, 1));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void orderSurvivesTransactionsThatComeAndGo(int seed) throws InterruptedException {
    Random random = new Random(seed);
    session.readCommitted(seed % 2 == 0);
    String[] expected = new String[SmallDatabase.ROWS];
    Arrays.fill(expected, "");
    List<Call> calls = new ArrayList<>();
    for (int round = 0; round < 60; round++) {
      Session holder = database.holding(random.nextInt(expected.length), "");
      for (int left = random.nextInt(20); left > 0; left--) {
        int id = random.nextInt(expected.length);
        expected[id] += calls.size() + " ";
        calls.add(submit(id, calls.size() + " "));
      }
      if (random.nextBoolean()) {
        Thread.sleep(1);
      }
      if (random.nextBoolean()) {
        holder.commit();
      } else {
        holder.rollback();
      }
    }
    for (int id = 0; id < expected.length; id++) {
      assertEquals(expected[id], database.read(session, id));
    }
    for (Call call : calls) {
      assertEquals(call, answers.take());
    }
    assertFalse(session.isPipelining());
  }
}
