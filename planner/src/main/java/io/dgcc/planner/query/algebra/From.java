package io.dgcc.planner.query.algebra;

import io.dgcc.engine.expr.Expr;
import io.dgcc.planner.query.join.JoinGroup;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.calcite.sql.JoinType;
import org.jspecify.annotations.Nullable;

/** A FROM clause whose names are bound. */
public sealed interface From {
  /** A table, view, subquery or table function. */
  final class Source implements From {
    final JoinGroup rows;

    /** The columns that have been named, by their place in the source. */
    private final Map<Integer, Term.Field> fields = new HashMap<>();

    private final IntFunction<Expr> columns;

    public Source(JoinGroup rows, IntFunction<Expr> columns) {
      this.rows = rows;
      this.columns = columns;
    }

    public Term column(int column, String name) {
      return fields.computeIfAbsent(column, absent -> new Term.Field(name, columns.apply(column)));
    }
  }

  /** A join, which is a cross join if it has no condition. */
  record Join(From left, JoinType type, From right, @Nullable Term on) implements From {}
}
