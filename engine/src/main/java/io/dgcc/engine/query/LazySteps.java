package io.dgcc.engine.query;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.query.batch.BatchSteps;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An operator's steps, made when first needed: most plans never meet enough rows for a batch. */
public final class LazySteps {
  private final Operator operator;
  private volatile boolean made;
  private @Nullable BatchSteps steps;

  public LazySteps(Operator operator) {
    this.operator = operator;
  }

  /** Whether the operator can work on batches at all. */
  public boolean exist() {
    if (!made) {
      if (operator.fills() != null) {
        List<BatchStep> all = new ArrayList<>();
        operator.addSteps(all);
        steps = new BatchSteps(all);
      }
      made = true;
    }
    return steps != null;
  }

  public BatchSteps get() {
    checkState(exist(), "The operator takes no batches");
    return requireNonNull(steps);
  }
}
