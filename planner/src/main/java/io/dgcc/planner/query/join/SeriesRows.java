package io.dgcc.planner.query.join;

import io.dgcc.engine.query.source.Series;
import java.util.List;
import java.util.concurrent.locks.Condition;

/** The rows of {@code SYSTEM_RANGE}, which can be counted without being made. */
public record SeriesRows(Series series) implements Restrictable {
  @Override
  public JoinPlan plan(List<Condition> conditions) {
    return JoinPlan.of(series, JoinGroup.MANY_ROWS);
  }
}
