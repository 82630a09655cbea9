package io.dgcc.planner.query.algebra;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.window.Window;
import io.dgcc.planner.query.join.Aggregation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Makes the terms of one statement. Calls with equal keys and the same operands are one term. */
public final class Terms {
  private final Map<List<Object>, Term> made = new HashMap<>();

  /** A value that is the same for all rows of the block. */
  public Term known(Object key, Expr value) {
    return once(List.of(key), () -> new Term.Known(value));
  }

  public Term scalar(
      Object key, List<Term> operands, SqlParserPos pos, Function<List<Expr>, Expr> builder) {
    return once(List.of(key, operands), () -> new Term.Scalar(operands, pos, builder));
  }

  public Term aggregate(
      Object key,
      List<Term> operands,
      SqlParserPos pos,
      Function<List<Expr>, Aggregation> builder) {
    return once(List.of(key, operands), () -> new Term.Aggregated(operands, pos, builder));
  }

  public Term window(
      Object key,
      List<Term> operands,
      SqlParserPos pos,
      Function<List<Expr>, Window.Call> builder) {
    return once(List.of(key, operands), () -> new Term.Windowed(operands, pos, builder));
  }

  private Term once(List<Object> key, Supplier<Term> maker) {
    return made.computeIfAbsent(key, absent -> maker.get());
  }
}
