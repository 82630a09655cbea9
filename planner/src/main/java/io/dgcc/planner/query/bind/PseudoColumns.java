package io.dgcc.planner.query.bind;

import com.google.common.collect.Iterables;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.query.algebra.From;
import io.dgcc.planner.query.algebra.Numbering;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.query.condition.FrameSet;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.type.DataType;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** The values that are named like columns, though no table has them. */
final class PseudoColumns {
  private static final String ROW_ID = "_ROWID_";

  private static final List<String> CLOCKS = List.of("SYSDATE", "SYSTIMESTAMP", "TODAY");

  private final ExpressionBinder expressions;
  private boolean hasRows;
  private @Nullable Temporary number;
  private @Nullable Term numberTerm;

  PseudoColumns(ExpressionBinder expressions) {
    this.expressions = expressions;
  }

  /** The place of a table's {@code _ROWID_}. As in H2, a primary key of one integer is one. */
  static Map<String, Integer> rowId(TableSpec spec, List<ResultColumn> columns) {
    IndexSpec key = spec.primaryKey();
    if (key == null || key.parts().size() != 1) {
      return Map.of();
    }
    int place =
        Iterables.indexOf(
            columns,
            column ->
                column.name().equals(key.columns().get(0)) && column.type().kind().isInteger());
    return place < 0 ? Map.of() : Map.of(ROW_ID, place);
  }

  /** Says that the expressions are those of a query or a write, whose rows can be numbered. */
  void allowRowNumber() {
    hasRows = true;
  }

  /** What a name means that is no column, alias or variable, if anything. */
  @Nullable Term find(SqlIdentifier name) {
    boolean isRowId = Util.last(name.names).equals(ROW_ID);
    NamedColumn column = expressions.names.synonym(name);
    if (column != null) {
      expressions.meanings().note(name, () -> "a synonym");
      Term value = column.term().get();
      return isRowId
          ? expressions.scalar(
              ROW_ID, List.of(value), name, key -> Casts.coerce(key.get(0), DataType.BIGINT))
          : value;
    } else if (isRowId) {
      throw Syntax.unsupported(
          name, "_ROWID_, other than of one table whose primary key is an integer,");
    }
    if (name.isSimple() && name.getSimple().equals("ROWNUM")) {
      return rowNumber(name);
    }
    return expressions.planning.isIn(Dialect.Mode.LEGACY) ? legacy(name) : null;
  }

  private @Nullable Term legacy(SqlIdentifier name) {
    String last = Util.last(name.names);
    if (!name.isSimple()) {
      return last.equals("NEXTVAL") || last.equals("CURRVAL")
          ? expressions.counters.bind(name)
          : null;
    }
    List<Expr> digits =
        last.equals("SYSDATE") ? List.of(new Constant(DataType.INTEGER, 0L)) : List.of();
    return CLOCKS.contains(last)
        ? expressions.scalar(last, List.of(), name, none -> expressions.inMode(last, digits))
        : null;
  }

  Term rowNumber(SqlNode where) {
    if (!hasRows) {
      throw Syntax.unsupported(where, "ROWNUM in this place");
    }
    expressions.meanings().note(where, () -> "ROWNUM");
    if (numberTerm == null) {
      number = new Temporary(DataType.BIGINT, expressions.planning.scope.allocateValues(1));
      numberTerm =
          new From.Source(JoinGroup.ONE_ROW, List.<Expr>of(number)::get).column(0, "ROWNUM");
    }
    return numberTerm;
  }

  boolean isRowNumber(Term term) {
    return term.equals(numberTerm);
  }

  boolean readsRowNumber(Expr value) {
    return number != null && FrameSet.readBy(value).meets(FrameSet.readBy(number));
  }

  /** How the block's rows get their numbers; null if nothing reads them. */
  @Nullable Numbering numbering(
      List<Term> order, List<SortKey> keys, UnaryOperator<JoinGroup> holding) {
    return number == null ? null : new Numbering(number, order, keys, holding);
  }
}
