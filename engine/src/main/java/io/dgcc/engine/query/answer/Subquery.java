package io.dgcc.engine.query.answer;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.CacheScope;
import io.dgcc.engine.query.Memory;
import io.dgcc.engine.query.Operator;
import io.dgcc.storage.type.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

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

  /** What a run of the query has left. */
  static class Outcome extends Memory {
    @Nullable Object value;
  }

  final Body body;

  Subquery(DataType type, Body body, List<Expr> arguments) {
    super(type, ImmutableList.<Expr>builder().addAll(arguments).addAll(body.outerValues()).build());
    this.body = body;
  }

  @Override
  public final Dependency dependency() {
    return Dependency.DATA;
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

  final @Nullable Outcome cached(Frame frame) {
    return body.cachePlace() == UNCACHED ? null : (Outcome) frame.values[body.cachePlace()];
  }

  final void cache(Frame frame, Outcome outcome) {
    if (body.cachePlace() != UNCACHED) {
      frame.values[body.cachePlace()] = outcome;
    }
  }
}
