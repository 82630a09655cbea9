package io.dgcc.engine.query;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.result.ResultColumn;

/** A planned query. */
public interface Query {
  ImmutableList<ResultColumn> columns();

  /** Hands over the rows in order, until they end or the sink wants no more. */
  void run(Frame frame, Sink sink);

  /** Takes the rows of a query. */
  interface Sink {
    /** Takes a row by evaluating {@code columns} in the frame; returns whether to go on. */
    boolean accept(Frame frame, Expr[] columns);
  }
}
