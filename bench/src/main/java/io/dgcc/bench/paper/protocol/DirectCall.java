package io.dgcc.bench.paper.protocol;

import io.dgcc.bench.workload.Request;
import io.dgcc.engine.program.Invocation;
import io.dgcc.engine.program.Plan;
import io.dgcc.storage.schema.Sequence;
import java.util.function.ToLongFunction;

/** A request as an invocation of its compiled procedure. */
public final class DirectCall extends Invocation {
  private final Request request;

  /** Whether other threads may draw from a counter while this call does. */
  boolean sharesCounters;

  DirectCall(Request request, Plan.Resolved resolved, long place) {
    this.request = request;
    resolved(resolved);
    number = place;
  }

  public Request request() {
    return request;
  }

  /** A counter is outside the protocols: a draw is atomic, and is never given back. */
  @Override
  protected long use(Sequence counter, ToLongFunction<Sequence> action, boolean takes) {
    if (!sharesCounters) {
      return action.applyAsLong(counter);
    }
    synchronized (counter) {
      return action.applyAsLong(counter);
    }
  }
}
