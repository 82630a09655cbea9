package io.dgcc.planner.query.calcite;

import io.dgcc.storage.type.DataType;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rex.RexNode;

/**
 * Loads Calcite ahead of the first join, on another core. That takes about as long as opening a
 * database and creating its tables. None of these classes initialise one another in a cycle, so a
 * statement that needs one meanwhile only waits for it.
 */
public final class WarmUp implements Runnable {
  /** With fewer, it takes its time from the first statements and from the JIT compiler. */
  private static final int LEAST_CORES = 3;

  private static final AtomicBoolean STARTED = new AtomicBoolean();

  private WarmUp() {}

  public static void start() {
    if (!STARTED.getAndSet(true) && Runtime.getRuntime().availableProcessors() >= LEAST_CORES) {
      Thread loader = new Thread(null, new WarmUp(), "dgcc-warm-up", 0, false);
      loader.setDaemon(true);
      loader.start();
    }
  }

  @Override
  public void run() {
    try {
      Algebra algebra = new Algebra();
      List<DataType> columns = List.of(DataType.INTEGER);
      RelNode join =
          Algebra.join(
              algebra.source(columns), JoinRelType.INNER, algebra.source(columns), List.of());
      RexNode left = Algebra.field(0, DataType.INTEGER);
      RexNode right = Algebra.field(1, DataType.INTEGER);
      FilterRules.apply(
          Algebra.filter(join, List.of(Algebra.equal(left, right), Algebra.bound(0, left))));
    } catch (LinkageError | RuntimeException unloaded) {
      // The application has been stopped, or else its first join will meet the same failure.
    }
  }
}
