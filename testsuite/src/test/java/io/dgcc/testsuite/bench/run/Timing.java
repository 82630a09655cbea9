package io.dgcc.testsuite.bench.run;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * How long to measure.
 *
 * @param warmupSeconds spent on each mode before its first trial in a JVM
 */
public record Timing(double warmupSeconds, double seconds, int repeats)
    implements java.io.Serializable {
  /** The share of a run's length that lets a trial settle when its code is warm already. */
private static final double SETTLING = 0.4;

public void warm(Load load, boolean cold) throws SQLException { load.run(cold ? warmupSeconds : seconds * SETTLING); }

public Figures measure(Load load) throws SQLException {
    List<Sample> samples = new ArrayList<>();
    for (int i = 0; i < repeats; i++) {
      samples.add(load.run(seconds));
    }
    return Figures.of(samples);
  }
}
