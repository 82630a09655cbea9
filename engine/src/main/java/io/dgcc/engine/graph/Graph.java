package io.dgcc.engine.graph;

import io.dgcc.engine.program.Workbench;
import java.util.function.BooleanSupplier;

/** The dependency graph of one batch. One thread builds it, reading no data. It is run once. */
public interface Graph {
  /** One execution. One thread leads it, and any others may help. */
  interface Run {
    /**
     * Runs the graph and gives each call its outcome. If the calls must run serially instead, this
     * undoes them all and returns false. That is also so if their result is not {@code acceptable}.
     */
    boolean lead(int worker, BooleanSupplier acceptable);

    /** Takes a share of the work until none is left, or the workers get in each other's way. */
    void help(int worker);

    boolean wantsHelp();

    /** How many threads ran pieces. */
    int workersUsed();
  }

  /** Prepares a run. Worker {@code w} uses {@code benches[w]}. */
  Run start(Workbench[] benches, boolean sharesAll);

  int pieceCount();

  /** The number of waves, which is the length of the critical path. */
  int depth();

  int widestWave();
}
