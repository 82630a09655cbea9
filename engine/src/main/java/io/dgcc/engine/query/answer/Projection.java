package io.dgcc.engine.query.answer;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.query.access.Probe;
import io.dgcc.engine.result.ResultColumn;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A query: an operator, and the values that are computed from each of its rows. */
public final class Projection implements Query {
  private final ImmutableList<ResultColumn> columns;
  private final Operator rows;
  private final Expr[] values;

  public Projection(List<ResultColumn> columns, Operator rows, List<Expr> values) {
    this.columns = ImmutableList.copyOf(columns);
    this.rows = rows;
    this.values = values.toArray(new Expr[0]);
  }

  @Override
  public ImmutableList<ResultColumn> columns() {
    return columns;
  }

  @Override
  public void run(Frame frame, Sink sink) {
    if (!(rows instanceof Probe probe)) {
      rows.run(frame, row -> sink.accept(row, values));
    } else if (probe.find(frame)) {
      sink.accept(frame, values);
    }
  }

  /** The operator, if it is just a probe. */
  public @Nullable Probe probe() {
    return rows instanceof Probe probe ? probe : null;
  }

  public List<Expr> values() {
    return List.of(values);
  }
}
