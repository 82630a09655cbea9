package io.dgcc.engine.call;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import com.google.common.util.concurrent.Uninterruptibles;
import io.dgcc.engine.schedule.Engine;
import io.dgcc.engine.schedule.EngineSettings;
import io.dgcc.engine.schedule.Session;
import io.dgcc.storage.error.SqlState;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CourierTest {
  private final Engine engine = new Engine(EngineSettings.defaults());
  private final Session session = engine.open(Session.DEFAULT_PRIORITY);
  private final Threads threads = new Threads();
  private final Courier courier = new Courier(threads);

  @AfterEach
  void close() {
    courier.close();
    engine.close();
  }

  private Call ended(@Nullable Consumer<Call> callback) {
    Call call = new Call(step -> {});
    call.join(
        session,
        ZoneOffset.UTC,
        Long.MAX_VALUE,
        callback == null ? null : new AnyAnswer(() -> callback.accept(call)),
        null);
    call.fail(SqlState.CANCELLED.error("Any answer will do"));
    call.end(null);
    return call;
  }

  @Test
  void callbacksRunOnceAndInOrder() throws InterruptedException {
    Random random = new Random(1);
    ConcurrentLinkedQueue<Call> heard = new ConcurrentLinkedQueue<>();
    List<Call> expected = new ArrayList<>();
    for (int round = 0; round < 500; round++) {
      List<Call> parcel = new ArrayList<>();
      for (int left = random.nextInt(8); left > 0; left--) {
        parcel.add(ended(random.nextInt(4) == 0 ? null : heard::add));
      }
      courier.answer(parcel);
      for (Call call : parcel) {
        if (call.recipient() == null) {
          assertEquals(CallState.ANSWERED, call.state());
        } else {
          expected.add(call);
        }
      }
    }
    CountDownLatch last = new CountDownLatch(1);
    courier.answer(List.of(ended(call -> last.countDown())));
    last.await();
    assertEquals(expected, List.copyOf(heard));
  }

  @Test
  void aCallbackDoesNotRunOnTheAnsweringThread() {
    CompletableFuture<Thread> ranOn = new CompletableFuture<>();
    courier.answer(List.of(ended(call -> ranOn.complete(Thread.currentThread()))));
    assertNotEquals(Thread.currentThread(), ranOn.join());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aBlockedCallbackStallsNoOther(boolean spins) throws InterruptedException {
    CountDownLatch gate = new CountDownLatch(1);
    BlockingQueue<Call> heard = new LinkedBlockingQueue<>();
    Call blocked =
        ended(
            call -> {
              while (spins && gate.getCount() > 0) {
                Thread.onSpinWait();
              }
              Uninterruptibles.awaitUninterruptibly(gate);
              heard.add(call);
            });
    Call sameParcel = ended(heard::add);
    Call nextParcel = ended(heard::add);
    try {
      courier.answer(List.of(blocked, sameParcel));
      courier.answer(List.of(nextParcel));
      assertEquals(List.of(sameParcel, nextParcel), List.of(heard.take(), heard.take()));
    } finally {
      gate.countDown();
    }
    assertEquals(blocked, heard.take());

    // The thread that was replaced must not go on with its parcel.
    courier.close();
    threads.join();
    assertNull(heard.peek());
  }
}
