package io.dgcc.bench.run;

import io.dgcc.bench.workload.Workload;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/**
 * Measures several databases on one workload in one JVM. They take turns, so that the machine's
 * noise and the JIT compiler's choices fall on all alike.
 */
public record Race(List<Entrant> entrants, Workload workload, Timing timing, int window)
    implements Jvm.Task<List<Figures>> {
  /** A database, and how it is loaded. */
  public record Entrant(Subject subject, Trial trial) implements java.io.Serializable {}

  @Override
  public List<Figures> call() throws SQLException {
    List<Rig> rigs = new ArrayList<>();
    List<Load> loads = new ArrayList<>();
    for (Entrant entrant : entrants) {
      System.err.println(workload.name() + " on " + entrant.subject());
      Rig rig = new Rig(entrant.subject(), workload);
      rigs.add(rig);
      loads.add(rig.load(workload, entrant.trial(), window));
    }
    timing.warm(loads);
    List<Figures> results = timing.measureInTurns(loads);
    for (Rig rig : rigs) {
      rig.check(workload);
      rig.close();
    }
    return results;
  }
}
