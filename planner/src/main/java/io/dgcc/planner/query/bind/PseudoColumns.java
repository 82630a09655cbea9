package io.dgcc.planner.query.bind;

import io.dgcc.planner.query.algebra.Term;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** The values that are named like columns, though no table has them. */
final class PseudoColumns {
  private final ExpressionBinder expressions;

  PseudoColumns(ExpressionBinder expressions) {
    this.expressions = expressions;
  }

  /** What a name means that is no column, alias or variable, if anything. */
  @Nullable Term find(SqlIdentifier name) {
    if (Util.last(name.names).equals("_ROWID_")) {
      throw Syntax.unsupported(name, "_ROWID_");
    }
    return name.isSimple() && name.getSimple().equals("ROWNUM") ? rowNumber(name) : null;
  }

  Term rowNumber(SqlNode where) {
    expressions.meanings().note(where, () -> "ROWNUM");
    throw Syntax.unsupported(where, "ROWNUM");
  }
}
