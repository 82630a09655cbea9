package io.dgcc.planner.ddl;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.system.SchemaScript;
import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.text.TextEdits;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import java.util.List;
import org.apache.calcite.sql.SqlNode;

/** Evaluates the expressions that a statement has in place of literals. */
final class Operands {
  private Operands() {}

  /** The statement with their values in their places, which is how it is run and logged. */
  static String evaluated(String sql, List<Ddl.Operand> operands, DdlContext context) {
    TextEdits edits = new TextEdits(sql);
    for (Ddl.Operand operand : operands) {
      try {
        edits.replace(operand.pos(), " " + literal(operand, context) + " ");
      } catch (DbException failure) {
        throw SqlText.at(operand.pos(), failure);
      }
    }
    return edits.result();
  }

  private static String literal(Ddl.Operand operand, DdlContext context) {
    Constant value = evaluate(operand.node(), context);
    Object given = value.eval(context.frame());
    if (operand.wanted() == Ddl.Wanted.ANY) {
      return SchemaScript.typedLiteral(given, value.type(), context.catalog());
    }
    boolean number = operand.wanted() == Ddl.Wanted.NUMBER;

    Object cast =
        Conversions.cast(
            given,
            value.type(),
            number ? DataType.BIGINT : DataType.VARCHAR,
            context.frame().zone());
    return cast instanceof String text
        ? Literals.quote(text)
        : cast == null ? "NULL" : cast.toString();
  }

  static Constant evaluate(SqlNode node, DdlContext context) {
    Scope scope = context.scope(context.catalog(), context.standpoint());
    Expr value = new QueryPlanner(scope).expression(node);
    context.prepare(scope);
    return new Constant(value.type(), value.eval(context.frame()));
  }
}
