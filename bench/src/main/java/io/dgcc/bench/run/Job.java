package io.dgcc.bench.run;

import com.google.common.collect.Lists;
import io.dgcc.bench.workload.Workload;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Loads a database, runs every trial of some workloads that share its tables, and checks it. */
public record Job(
    Subject subject, List<Workload> workloads, List<Trial> trials, Timing timing, int window)
    implements Jvm.Task<List<Measurement>> {
  private static final double PAIR_SHARE = 0.25;

  @Override
  public List<Measurement> call() throws SQLException {
    return run(() -> {});
  }

  /** Calls {@code pause} before each timed run. */
  List<Measurement> run(Runnable pause) throws SQLException {
    List<Measurement> results = new ArrayList<>();
    long start = System.nanoTime();
    try (Rig rig = new Rig(subject, workloads.get(0))) {
      double loadSeconds = (System.nanoTime() - start) / 1e9;
      System.err.printf(
          Locale.ROOT,
          "%s on %s: loaded in %.1f s%n",
          workloads.get(0).name(),
          subject,
          loadSeconds);

      for (Workload workload : workloads) {
        if (results.isEmpty()) {
          long cold = System.nanoTime();
          warmUp(rig, workload);
          System.err.printf(
              Locale.ROOT, "  warmed up in %.1f s%n", (System.nanoTime() - cold) / 1e9);
        }
        for (Trial trial : trials) {
          Load load = rig.load(workload, trial, window);
          timing.settle(load);
          Figures figures =
              timing.measure(
                  seconds -> {
                    pause.run();
                    return load.run(seconds);
                  });
          Measurement result =
              new Measurement(workload.name(), subject, trial, figures, loadSeconds);
          System.err.printf(
              Locale.ROOT,
              "  %-10s %-32s %,12.0f/s%n",
              workload.name(),
              result.describe(),
              result.rate());
          results.add(result);
        }
      }
      rig.check(workloads.get(0));
    }
    return results;
  }

  /**
   * Runs every mode before any is timed, since each makes the JIT compiler redo some code. The
   * first to be timed runs last.
   */
  private void warmUp(Rig rig, Workload workload) throws SQLException {
    for (Mode mode : Lists.reverse(List.of(Mode.values()))) {
      List<Trial> fewestFirst =
          trials.stream()
              .filter(trial -> trial.mode() == mode)
              .sorted(Comparator.comparingInt(Trial::clients))
              .toList();
      if (!fewestFirst.isEmpty()) {
        timing.warm(warming(rig, workload, fewestFirst));
      }
    }
  }

  /**
   * Mostly the fewest clients, which leave the compiler a core. A pair has a share from the start,
   * or else the code would be compiled with no waits in it, and thrown away at the first one.
   */
  private Load warming(Rig rig, Workload workload, List<Trial> fewestFirst) throws SQLException {
    Load fewest = rig.load(workload, fewestFirst.get(0), window);
    if (fewestFirst.size() == 1) {
      return fewest;
    }
    Load pair = rig.load(workload, new Trial(fewestFirst.get(0).mode(), 2, 0), window);
    return seconds -> {
      pair.run(seconds * PAIR_SHARE);
      return fewest.run(seconds * (1 - PAIR_SHARE));
    };
  }
}
