package io.dgcc.bench.run;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.ObjectName;

/**
 * How long to measure.
 *
 * @param warmupSeconds the most that is spent on each mode before its first trial in a JVM
 */
public record Timing(double warmupSeconds, double seconds, int repeats)
    implements java.io.Serializable {
  /** The share of a run's length that lets a trial settle when its code is warm already. */
  private static final double SETTLING = 0.4;

  private static final double SLICE_SECONDS = 0.5;
  private static final int QUIET_SLICES = 2;
  private static final long QUIET_MILLIS = 25;

  /** Runs cold code until the JIT compiler has gone quiet or the warm-up is over. */
  public void warm(Load load) throws SQLException {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    int quietSlices = 0;
    for (double left = warmupSeconds;
        left > 0 && quietSlices < QUIET_SLICES;
        left -= SLICE_SECONDS) {
      long before = compiler.getTotalCompilationTime();
      load.run(Math.min(left, SLICE_SECONDS));
      boolean quiet = compiler.getTotalCompilationTime() - before <= QUIET_MILLIS && !isCompiling();
      quietSlices = quiet ? quietSlices + 1 : 0;
    }
  }

  /** One method can take seconds, which count as compilation time only once it is done. */
  private static boolean isCompiling() {
    try {
      ObjectName commands = new ObjectName("com.sun.management:type=DiagnosticCommand");
      Object methods =
          ManagementFactory.getPlatformMBeanServer().invoke(commands, "compilerQueue", null, null);
      return methods.toString().contains("::");
    } catch (JMException e) {
      return true; // This JVM does not say, so it gets the whole warm-up.
    }
  }

  public void warm(List<Load> loads) throws SQLException {
    for (Load load : loads) {
      warm(load);
    }
  }

  /** Runs a load whose code is warm for a moment, untimed. */
  public void settle(Load load) throws SQLException {
    load.run(seconds * SETTLING);
  }

  public Figures measure(Load load) throws SQLException {
    return measureInTurns(List.of(load)).get(0);
  }

  /** Runs each load once in every repeat. A different one goes first each time. */
  public List<Figures> measureInTurns(List<Load> loads) throws SQLException {
    List<List<Sample>> samples =
        Stream.<List<Sample>>generate(ArrayList::new).limit(loads.size()).toList();
    for (int repeat = 0; repeat < repeats; repeat++) {
      for (int turn = 0; turn < loads.size(); turn++) {
        int next = (repeat + turn) % loads.size();
        samples.get(next).add(loads.get(next).run(seconds));
      }
    }
    return samples.stream().map(Figures::of).toList();
  }
}
