package io.dgcc.bench.paper.model;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Cases whose outcome can be worked out by hand. Each step follows a microsecond of work. */
final class CoresTest {
  private static final int CALLS = 800;

  private static Trace.Step step(int granule, Touch touch) {
    return new Trace.Step(1_000, granule, touch);
  }

  private static Cores.Result run(Rules rules, int cores, IntFunction<List<Trace.Step>> steps) {
    return Cores.simulate(
        rules,
        IntStream.range(0, CALLS).mapToObj(i -> new Trace(steps.apply(i), 1_000, true)).toList(),
        cores);
  }

  @ParameterizedTest
  @EnumSource
  void readersOfOneRowAndWritersOfTheirOwnScaleFully(Rules rules) {
    assertEquals(
        new Cores.Result(3_000.0 / 8, 0),
        run(rules, 8, i -> List.of(step(-1, Touch.READ_ROW), step(i, Touch.WRITE_ROW))));
  }

  @ParameterizedTest
  @EnumSource
  void aCounterInOneRowIsSerialFromItsReadToTheEnd(Rules rules) {
    Cores.Result result =
        run(rules, 8, i -> List.of(step(0, Touch.READ_ROW_FOR_UPDATE), step(0, Touch.WRITE_ROW)));
    assertTrue(result.nanos() >= 2_000 && result.nanos() < 3_100, result.toString());
  }

  @Test
  void aLockPassesFromCoreToCoreWithNoAbort() {
    Cores.Result result = run(Rules.LOCKING, 8, i -> List.of(step(0, Touch.WRITE_ROW)));
    assertEquals(1_000 + Cores.HAND_OFF_NANOS, result.nanos(), 2);
    assertEquals(0, result.aborts());
  }

  @ParameterizedTest
  @EnumSource
  void writeSkewIsAborted(Rules rules) {
    Cores.Result result =
        run(rules, 2, i -> List.of(step(i % 2, Touch.READ_ROW), step(1 - i % 2, Touch.WRITE_ROW)));
    assertTrue(result.aborts() > 0, result.toString());
  }

  @Test
  void onlyOlderVersionsSpareAReaderBothWaitsAndAborts() {
    // One long reader begins first, and reads a row again and again while the other core writes it.
    IntFunction<List<Trace.Step>> steps =
        i ->
            i == 0
                ? Collections.nCopies(100, step(0, Touch.READ_ROW))
                : List.of(step(0, Touch.WRITE_ROW));
    Cores.Result versions = run(Rules.MULTI_VERSION, 2, steps);
    assertEquals(0, versions.aborts());
    assertTrue(run(Rules.OPTIMISTIC, 2, steps).aborts() > 0);
    assertTrue(run(Rules.LOCKING, 2, steps).nanos() > versions.nanos());
  }

  /** A deadlock that went unbroken would leave no event to run. */
  @ParameterizedTest
  @EnumSource
  void anyMixFinishes(Rules rules) {
    SplittableRandom random = new SplittableRandom(3);
    List<Touch> touches = List.of(Touch.values());
    Supplier<Trace.Step> any =
        () -> {
          Touch touch = touches.get(random.nextInt(touches.size()));
          return step(random.nextInt(6) + (touch.isOfKeys() ? 6 : 0), touch);
        };
    Cores.Result result = run(rules, 16, i -> Stream.generate(any).limit(4).toList());
    assertTrue(
        result.aborts() > 0 && result.nanos() > 5_000.0 / 16 && result.nanos() < 50_000,
        result.toString());
  }
}
