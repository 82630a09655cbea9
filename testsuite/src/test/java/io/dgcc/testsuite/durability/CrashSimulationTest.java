package io.dgcc.testsuite.durability;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.testsuite.transactions.Waits;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Crashes or fails at every I/O step of a workload. {@code -Dseeds=N} tries more workloads. */
class CrashSimulationTest {
  private record Crash(SimulatedDisk disk, int answered, int started, String step) {}

  /** What a reader saw, and the least that a loss of power just afterwards would have left. */
  private record Sight(List<List<String>> seen, int answered, int started, SimulatedDisk left) {}

  static LongStream seeds() {
    return LongStream.rangeClosed(1, Long.getLong("seeds", 1));
  }

  /** Even seeds also have checkpoints that the size of the log starts, beside the calls. */
  private static String settings(long seed) {
    return seed % 2 == 0 ? ";checkpointSize=600" : "";
  }

  private static List<Crash> crashesOf(Workload workload, String settings) throws SQLException {
    Workload.Run run = workload.new Run();
    SimulatedDisk disk = new SimulatedDisk();
    List<Crash> crashes = new ArrayList<>();
    disk.observer =
        step ->
            crashes.add(
                new Crash(
                    disk.afterKill(),
                    run.answered.get(),
                    run.started.get(),
                    "step " + crashes.size() + ", " + step));
    run.on(disk, settings);
    assertTrue(run.isComplete());
    assertFalse(disk.isInUse());
    crashes.add(new Crash(disk, run.answered.get(), run.started.get(), "the end"));
    return crashes;
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void powerIsLostAtEveryStep(long seed) throws SQLException {
    Workload workload = new Workload(seed, 2);
    Random random = new Random(seed);
    Map<Map<Path, ByteBuffer>, List<List<String>>> recovered = new HashMap<>();
    for (Crash crash : crashesOf(workload, settings(seed + 1))) {
      for (BooleanSupplier lucky :
          List.<BooleanSupplier>of(
              () -> false, () -> true, random::nextBoolean, () -> random.nextInt(8) > 0)) {
        SimulatedDisk disk = crash.disk.afterPowerLoss(lucky);
        Map<Path, ByteBuffer> contents = disk.contents();
        if (!recovered.containsKey(contents)) {
          recovered.put(contents, recover(disk, crash.step));
        }
        workload.assertPrefix(recovered.get(contents), crash.answered, crash.started, crash.step);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void powerIsLostAtEveryStepOfARecovery(long seed) throws SQLException {
    Workload workload = new Workload(seed, 1);
    Random random = new Random(seed);
    List<Crash> crashes = crashesOf(workload, settings(seed));
    Collections.shuffle(crashes, random);
    for (Crash crash : crashes.subList(0, 10)) {
      SimulatedDisk disk = crash.disk;
      List<SimulatedDisk> during = new ArrayList<>();
      List<SimulatedDisk> after = new ArrayList<>();
      disk.observer = step -> during.add(disk.afterPowerLoss(random::nextBoolean));
      List<List<String>> seen;
      try (Connection connection = Databases.open(disk)) {
        seen = Workload.stateOf(connection);
        after.add(disk.afterPowerLoss(() -> false));
        disk.observer = step -> after.add(disk.afterPowerLoss(random::nextBoolean));
      }
      for (SimulatedDisk again : during) {
        workload.assertPrefix(
            recover(again, crash.step), crash.answered, crash.started, crash.step);
      }
      for (SimulatedDisk again : after) {
        assertEquals(seen, recover(again, crash.step), "what a client has read must stay");
      }
    }
  }

  /** One reader runs freely, and another while each step, a sync included, is stalled for it. */
  @ParameterizedTest
  @MethodSource("seeds")
  @Timeout(value = 2, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void noReaderWaitsForTheDiskOrSeesWhatIsThenLost(long seed) throws Exception {
    Workload workload = new Workload(seed, 2);
    Workload.Run run = workload.new Run();
    SimulatedDisk disk = new SimulatedDisk();
    ExecutorService threads = Waits.threads();
    Queue<Sight> sights = new ConcurrentLinkedQueue<>();
    try (Connection free = reader(disk, settings(seed + 1));
        Connection stalling = reader(disk, settings(seed + 1))) {
      disk.observer =
          step -> {
            int answered = run.answered.get();
            try {
              List<List<String>> seen =
                  threads.submit(() -> snapshotOf(stalling)).get(20, TimeUnit.SECONDS);
              sights.add(
                  new Sight(seen, answered, run.started.get(), disk.afterPowerLoss(() -> false)));
            } catch (InterruptedException | ExecutionException | TimeoutException e) {
              throw new IOException("No read during " + step + ": " + e, e);
            }
          };
      Future<?> reading =
          threads.submit(
              () -> {
                for (List<List<String>> last = List.of(); !threads.isShutdown(); ) {
                  int answered = run.answered.get();
                  List<List<String>> seen = snapshotOf(free);
                  if (!seen.equals(last)) {
                    sights.add(
                        new Sight(
                            seen, answered, run.started.get(), disk.afterPowerLoss(() -> false)));
                  }
                  last = seen;
                }
                return null;
              });
      try {
        run.on(disk, settings(seed + 1));
      } finally {
        synchronized (disk) {
          disk.observer = step -> {};
        }
        threads.shutdown();
      }
      reading.get();
    }
    assertTrue(run.isComplete());
    Map<Map<Path, ByteBuffer>, List<List<String>>> recovered = new HashMap<>();
    for (Sight sight : sights) {
      workload.assertPrefix(sight.seen, sight.answered, sight.started, "a snapshot");
      workload.assertPrefix(
          recovered.computeIfAbsent(sight.left.contents(), files -> recover(sight.left, "a read")),
          workload.stepsTo(sight.seen, sight.answered),
          run.started.get(),
          "after a reader saw " + sight.seen);
    }
  }

  private static Connection reader(SimulatedDisk disk, String settings) throws SQLException {
    Connection reader = Databases.open(disk, Databases.HOME, settings + ";AUTOCOMMIT=FALSE");
    reader.setReadOnly(true);
    return reader;
  }

  private static List<List<String>> snapshotOf(Connection reader) throws SQLException {
    List<List<String>> state = Workload.stateOf(reader);
    reader.commit();
    return state;
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyStepFails(long seed) throws SQLException {
    Workload workload = new Workload(seed, 1);
    AtomicInteger steps = new AtomicInteger(1);
    for (int failing = 0; failing < steps.get(); failing++) {
      int target = failing;
      SimulatedDisk disk = new SimulatedDisk();
      steps.set(0);
      disk.observer =
          step -> {
            if (steps.getAndIncrement() == target) {
              throw new IOException("Input/output error");
            }
          };
      Workload.Run run = workload.new Run();
      try {
        run.on(disk, settings(seed));
      } catch (SQLException e) {
        assertTrue(Set.of("40003", "90028").contains(e.getSQLState()), e::toString);
      }
      assertFalse(disk.isInUse(), "step " + target);
      steps.set(run.isComplete() ? steps.get() : Integer.MAX_VALUE);
      disk.observer = step -> {};
      SimulatedDisk later;
      List<List<String>> seen;
      try (Connection connection = Databases.open(disk)) {
        seen = Workload.stateOf(connection);
        Databases.run(connection, "CREATE TABLE later (n INT)");
        later = disk.afterPowerLoss(() -> false);
      }
      workload.assertPrefix(seen, run.answered.get(), run.started.get(), "step " + target);
      assertEquals(seen, recover(later, "step " + target), "after a reopening and a loss of power");
    }
  }

  private static List<List<String>> recover(SimulatedDisk disk, String step) {
    try (Connection connection = Databases.open(disk)) {
      return Workload.stateOf(connection);
    } catch (SQLException e) {
      throw new AssertionError("No recovery after " + step, e);
    }
  }
}
