package io.dgcc.planner.query.bind;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.source.Series;
import io.dgcc.engine.query.source.Unnest;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.SeriesRows;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlUnnestOperator;

/** The functions that stand in a FROM clause. */
final class TableFunctions {
  private final Planning planning;
  private final ExpressionBinder expressions;

  TableFunctions(Planning planning, Surroundings surroundings) {
    this.planning = planning;
    this.expressions = new ExpressionBinder(planning, Names.none(surroundings));
  }

  Sources.Found named(SqlCall call) {
    String name = Syntax.dotted(Syntax.functionName(call));
    return switch (name) {
      case "SYSTEM_RANGE", "GENERATE_SERIES", "PG_CATALOG.GENERATE_SERIES" -> series(call, name);
      case "TABLE", "TABLE_DISTINCT" -> typed(call, name);
      default -> throw Syntax.unsupported(call, "The table function " + name);
    };
  }

  Sources.Found unnest(SqlCall call) {
    List<Expr> arrays = values(call.getOperandList());
    for (Expr array : arrays) {
      if (!mayBeArray(array) && array.type().kind() != TypeKind.JSON) {
        throw Syntax.error(
            call, SqlState.INVALID_VALUE, "UNNEST takes arrays, not " + array.type());
      }
    }
    List<String> labels = Relation.numberedLabels(arrays.size());
    if (((SqlUnnestOperator) call.getOperator()).withOrdinality) {
      labels.add("NORD");
    }
    return Sources.Found.unnamed(elements(arrays, labels));
  }

  private Relation elements(List<Expr> arrays, List<String> labels) {
    List<DataType> types = new ArrayList<>();
    for (DataType type : Exprs.types(arrays)) {
      types.add(type.kind() == TypeKind.ARRAY ? type.elementType() : type);
    }
    types.add(DataType.INTEGER);
    Planning.Row row = planning.allocate(types);
    return Relation.of(labels, row, new Unnest(arrays, row.place()), JoinGroup.FEW_ROWS);
  }

  /** Each column has three operands: its name, a null of its type, and its values. */
  private Sources.Found typed(SqlCall call, String name) {
    List<String> labels = new ArrayList<>();
    List<Expr> arrays = new ArrayList<>();
    for (List<SqlNode> column : Lists.partition(call.getOperandList(), 3)) {
      if (column.size() != 3 || !(column.get(0) instanceof TextLiteral label)) {
        throw Syntax.unsupported(call, "The table function \"" + name + "\"");
      }
      labels.add(label.text());
      arrays.add(array(column.get(2), values(column.subList(1, 2)).get(0).type(), label.text()));
    }
    Relation rows = elements(arrays, labels);
    return new Sources.Found(
        name.equals("TABLE") ? rows : rows.stored(planning, true), null, name, false);
  }

  private Expr array(SqlNode written, DataType type, String label) {
    if (written instanceof SqlDynamicParam parameter) {
      planning.scope.expect(parameter.getIndex(), DataType.arrayOf(type));
    }
    boolean listed =
        written.getKind() == SqlKind.ROW || written.getKind() == SqlKind.ARRAY_VALUE_CONSTRUCTOR;
    List<Expr> given = values(listed ? Syntax.operands(written) : List.of(written));
    if (listed || !mayBeArray(given.get(0))) {
      given.replaceAll(value -> Casts.assign(value, type, label));
      return Casts.coerce(Functions.call("ARRAY", given), DataType.arrayOf(type));
    }
    return Casts.assign(given.get(0), DataType.arrayOf(type), label);
  }

  private static boolean mayBeArray(Expr value) {
    return value.type().kind() == TypeKind.ARRAY || value.type().kind() == TypeKind.NULL;
  }

  private Sources.Found series(SqlCall call, String name) {
    if (call.operandCount() < 2 || call.operandCount() > 3) {
      throw Syntax.error(
          call,
          SqlState.WRONG_PARAMETER_COUNT,
          name + " takes a first value, a last value and perhaps a step");
    }
    List<Expr> bounds = values(call.getOperandList());
    bounds.add(new Constant(DataType.BIGINT, 1L));
    for (Expr bound : bounds) {
      if (bound.type().kind().isDateTime() || bound.type().kind() == TypeKind.INTERVAL) {
        throw Syntax.unsupported(call, name + " of dates and times");
      }
    }
    bounds.replaceAll(bound -> Casts.coerce(bound, DataType.BIGINT));
    Planning.Row row = planning.allocate(List.of(DataType.BIGINT));
    // As in PostgreSQL, where a null bound leaves no rows.
    boolean takesNull = !name.equals("SYSTEM_RANGE") && !planning.isV1();
    Series rows = new Series(bounds.subList(0, 3), takesNull, row.place());
    return new Sources.Found(
        Relation.deferred(List.of("X"), row, new SeriesRows(rows), JoinGroup.MANY_ROWS),
        null,
        "SYSTEM_RANGE",
        false);
  }

  private List<Expr> values(List<SqlNode> nodes) {
    return new ArrayList<>(Lists.transform(nodes, node -> expressions.bind(node).toExpr()));
  }
}
