package io.dgcc.engine.query.answer;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.query.Cache;
import io.dgcc.engine.query.CacheScope;
import io.dgcc.engine.query.LazySteps;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.batch.Reservation;
import io.dgcc.storage.type.DataType;
import java.util.List;
import java.util.function.Function;

/** An expression whose value comes from the rows of a query. */
public abstract class Subquery extends Expr {
  /** The cache place of a subquery that must run each time. */
  public static final int UNCACHED = -1;

  /**
   * The query of a subquery.
   *
   * @param outerValues what it reads of the rows around it; they go to {@code outerPlaces} first
   * @param cachePlace where a {@link CacheScope} keeps its result, or {@link #UNCACHED}
   * @param isVolatile whether two runs with the same outer values may differ
   */
  public record Body(
      Operator rows,
      ImmutableList<Expr> values,
      ImmutableList<Expr> outerValues,
      ImmutableList<Integer> outerPlaces,
      int cachePlace,
      boolean isVolatile) {}

  final Body body;
  final LazySteps steps;

  Subquery(DataType type, Body body, List<Expr> arguments) {
    super(type, ImmutableList.<Expr>builder().addAll(arguments).addAll(body.outerValues()).build());
    this.body = body;
    this.steps = new LazySteps(body.rows());
  }

  @Override
  public final Dependency dependency() {
    return Dependency.DATA;
  }

  public final boolean isCorrelated() {
    return !body.outerValues().isEmpty();
  }

  public final boolean isVolatile() {
    return body.isVolatile();
  }

  /** Runs the query. Returns false if the receiver stopped it. */
  final boolean run(Frame frame, Operator.Receiver receiver) {
    for (int i = 0; i < body.outerValues().size(); i++) {
      Object value = body.outerValues().get(i).eval(frame);
      frame.values[body.outerPlaces().get(i)] = value;
    }
    return body.rows().run(frame, receiver);
  }

  /** A batch with what the query reads of each of its rows. */
  final RowBatch withOuterValues(RowBatch batch, Frame frame) {
    RowBatch bound = batch;
    for (int i = 0; i < body.outerValues().size(); i++) {
      bound =
          bound.withValue(
              body.outerPlaces().get(i), body.outerValues().get(i).evalAll(bound, frame));
    }
    return bound;
  }

  /** What is computed from the query, once in its scope. */
  final <T> T once(Frame frame, Class<T> type, Function<Reservation, T> compute) {
    return Cache.at(frame, body.cachePlace()).get(frame, type, compute);
  }
}
