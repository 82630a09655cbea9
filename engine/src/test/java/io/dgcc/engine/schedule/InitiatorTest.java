package io.dgcc.engine.schedule;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.engine.call.Call;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InitiatorTest {
  private static final int PRIORITIES = Session.HIGHEST_PRIORITY + 1;

  private final Engine engine = new Engine(EngineSettings.defaults());
  private final List<Session> sessions =
      IntStream.range(0, PRIORITIES).mapToObj(engine::open).toList();
  private final Initiator initiator = new Initiator();

  @AfterEach
  void close() {
    engine.close();
  }

  private Call add(int priority) {
    Call call = new Call(step -> {});
    call.join(sessions.get(priority), ZoneOffset.UTC, Long.MAX_VALUE, null, null);
    initiator.parcelFor(priority).add(call);
    initiator.added();
    return call;
  }

  private List<Call> take(int limit) {
    return initiator.take(limit).stream()
        .flatMap(part -> IntStream.range(part.from(), part.to()).mapToObj(part.parcel()::open))
        .toList();
  }

  @Test
  void takesTheHighestFirstAndEqualsInOrder() {
    List<Call> calls = Stream.of(0, 5, 9, 5, 9).map(this::add).toList();
    assertEquals(List.of(calls.get(2), calls.get(4), calls.get(1)), take(3));
    assertEquals(List.of(calls.get(3), calls.get(0)), take(3));
    assertEquals(List.of(), take(3));
  }

  @Test
  void aQueueThatWasPassedOverFourTimesGoesFirst() {
    Call low = add(0);
    for (int pass = 0; pass < 4; pass++) {
      assertEquals(List.of(add(9)), take(1));
    }
    Call high = add(9);
    assertEquals(List.of(low, high), take(2));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void nobodyStarvesHoweverManyQueuesAreFull(int seed) {
    Random random = new Random(seed);
    List<ArrayDeque<Call>> queued =
        Stream.generate(ArrayDeque<Call>::new).limit(PRIORITIES).toList();
    int[] passes = new int[PRIORITIES];
    for (int round = 0; round < 1_000; round++) {
      // The higher seeds add more than the batches take.
      for (int left = random.nextInt(4 * seed); left > 0; left--) {
        int priority = random.nextInt(PRIORITIES);
        queued.get(priority).add(add(priority));
      }
      int size = queued.stream().mapToInt(ArrayDeque::size).sum();
      assertEquals(size, initiator.size());
      int limit = 1 + random.nextInt(6);
      List<Call> batch = take(limit);
      assertEquals(Math.min(limit, size), batch.size());
      for (Call call : batch) {
        assertEquals(queued.get(call.caller().priority()).remove(), call);
        passes[call.caller().priority()] = 0;
      }
      for (int priority = 0; priority < PRIORITIES; priority++) {
        passes[priority] += queued.get(priority).isEmpty() ? 0 : 1;
        assertTrue(passes[priority] <= 4 + PRIORITIES, "Priority " + priority + " starves");
      }
    }
  }
}
