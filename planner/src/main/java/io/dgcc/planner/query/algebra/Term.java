package io.dgcc.planner.query.algebra;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.window.Window;
import io.dgcc.planner.query.join.Aggregation;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * An expression whose names are bound. It becomes an {@link Expr} once it is known where its
 * columns and aggregates lie. {@link Terms} makes each only once, so equal terms are the same.
 */
public abstract sealed class Term {
  final List<Term> operands;
  final SqlParserPos pos;
  private final boolean hasColumn;
  private final boolean hasAggregate;
  private final boolean hasWindow;

  private Term(List<Term> operands, SqlParserPos pos) {
    this.operands = operands;
    this.pos = pos;
    boolean column = this instanceof Field;
    boolean aggregate = this instanceof Aggregated;
    boolean window = this instanceof Windowed;
    for (Term operand : operands) {
      column |= operand.hasColumn;
      aggregate |= operand.hasAggregate;
      window |= operand.hasWindow;
    }
    hasColumn = column;
    hasAggregate = aggregate;
    hasWindow = window;
  }

  public final boolean hasColumn() {
    return hasColumn;
  }

  public final boolean isColumn() {
    return this instanceof Field;
  }

  public final boolean hasAggregate() {
    return hasAggregate;
  }

  public final boolean hasWindow() {
    return hasWindow;
  }

  /** Whether its value follows from the values of these terms. */
  public final boolean follows(Collection<Term> given) {
    return given.contains(this)
        || ((this instanceof Known || this instanceof Scalar)
            && operands.stream().allMatch(operand -> operand.follows(given)));
  }

  /** Refuses an aggregate or a window function in it. */
  public final void requireSingleRow() {
    if (hasAggregate || hasWindow) {
      throw placed(hasAggregate ? Aggregated.misplaced() : Windowed.misplaced());
    }
  }

  /** The expression over rows that are not grouped. */
  public final Expr toExpr() {
    return toExpr(Map.of());
  }

  /** The expression, given those of some terms. */
  final Expr toExpr(Map<Term, Expr> given) {
    return toExpr(given, new HashMap<>());
  }

  static List<Expr> toExprs(Collection<Term> terms, Map<Term, Expr> given) {
    return terms.stream().map(term -> term.toExpr(given)).toList();
  }

  private Expr toExpr(Map<Term, Expr> given, Map<Term, Expr> built) {
    Expr expr = given.getOrDefault(this, built.get(this));
    if (expr == null) {
      List<Expr> values = new ArrayList<>(operands.size());
      for (Term operand : operands) {
        values.add(operand.toExpr(given, built));
      }
      expr = build(values);
      built.put(this, expr);
    }
    return expr;
  }

  abstract Expr build(List<Expr> values);

  final <T> T apply(Function<List<Expr>, T> builder, List<Expr> values) {
    try {
      return builder.apply(values);
    } catch (DbException failure) {
      throw placed(failure);
    }
  }

  final DbException placed(DbException failure) {
    return failure.at(pos.getLineNum(), pos.getColumnNum());
  }

  /** A value that no row of the block changes: a literal, a variable or an outer query's column. */
  static final class Known extends Term {
    private final Expr value;

    Known(Expr value) {
      super(List.of(), SqlParserPos.ZERO);
      this.value = value;
    }

    @Override
    Expr build(List<Expr> values) {
      return value;
    }
  }

  /** A column of a source. */
  static final class Field extends Term {
    final Expr value;
    final String name;

    Field(String name, Expr value) {
      super(List.of(), SqlParserPos.ZERO);

      this.name = name;
      this.value = value;
    }

    @Override
    Expr build(List<Expr> values) {
      return value;
    }
  }

  /** An operator, a function or a subquery. */
  static final class Scalar extends Term {
    private final Function<List<Expr>, Expr> builder;

    Scalar(List<Term> operands, SqlParserPos pos, Function<List<Expr>, Expr> builder) {
      super(operands, pos);
      this.builder = builder;
    }

    @Override
    Expr build(List<Expr> values) {
      return apply(builder, values);
    }
  }

  /** A call of an aggregate function. */
  static final class Aggregated extends Term {
    final Function<List<Expr>, Aggregation> builder;

    Aggregated(List<Term> operands, SqlParserPos pos, Function<List<Expr>, Aggregation> builder) {
      super(operands, pos);
      this.builder = builder;
    }

    @Override
    Expr build(List<Expr> values) {
      throw placed(misplaced());
    }

    static DbException misplaced() {
      return SqlState.MISPLACED_AGGREGATE.error(
          "An aggregate function belongs in a select list, HAVING or ORDER BY, and not inside another");
    }
  }

  /** A call with OVER. */
  static final class Windowed extends Term {
    final Function<List<Expr>, Window.Call> builder;

    Windowed(List<Term> operands, SqlParserPos pos, Function<List<Expr>, Window.Call> builder) {
      super(operands, pos);
      this.builder = builder;
    }

    @Override
    Expr build(List<Expr> values) {
      throw placed(misplaced());
    }

    static DbException misplaced() {
      return SqlState.WRONG_OPERAND_TYPE.error(
          "A window function belongs in a select list, QUALIFY or ORDER BY, and not inside another");
    }
  }
}
