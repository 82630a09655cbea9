package io.dgcc.engine.schedule;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.graph.Graph;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.read.Reading;
import io.dgcc.engine.transaction.Transactions;
import org.jspecify.annotations.Nullable;

/** Builds graphs for one worker, ahead of their turn. */
final class GraphMaker implements Graph.Forecaster {
  private final EngineSettings settings;
  private final Transactions shared;
  private final BatchRunner batches;
  private final Graph.Builder builder = new Graph.Builder();

  /** The snapshot that the forecasts of one batch read. */
  private @Nullable Reading reading;

  GraphMaker(EngineSettings settings, Transactions shared, BatchRunner batches) {
    this.settings = settings;
    this.shared = shared;
    this.batches = batches;
  }

  void build(Batch batch) {
    Graph.Options options =
        new Graph.Options(
            settings.execution().grain,
            settings.activeWorkers(),
            settings.compileAfter(),
            batches.mayReadLate(),
            this);
    try {
      batch.build(shared.committer().catalog(), calls -> builder.build(calls, options));
    } finally {
      if (reading != null) {
        reading.close();
        reading = null;
      }
    }
  }

  @Override
  public boolean passes(Invocation call, Action checks) {
    // The log has only calls that passed.
    if (((Call) call).caller().replays()) {
      return true;
    } else if (reading == null) {
      reading = shared.reads().glimpse();
    }
    return reading.passes(call, checks, settings.compileAfter());
  }
}
