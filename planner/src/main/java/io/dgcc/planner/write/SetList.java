package io.dgcc.planner.write;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.write.Generated;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** The SET of an UPDATE, of an upsert or of a clause of MERGE, with one value for each column. */
final class SetList {
  /**
   * What one column is set to.
   *
   * @param current the column as it is, if the value is made from that
   */
  private record Item(
      int column, SqlNode value, List<SqlNode> subscripts, @Nullable SqlNode current) {}

  private final Target target;
  private final List<Item> items = new ArrayList<>();
  private final WriteScope.RowDraws draws;

  SetList(Target target, List<Dml.Assignment> assignments) {
    this.target = target;
    int[] columns =
        target.columns(
            assignments.stream()
                .flatMap(assignment -> assignment.targets().stream())
                .map(this::requireOwn)
                .toList());
    for (Dml.Assignment assignment : assignments) {
      int degree = assignment.targets().size();
      boolean takesRow =
          degree == 1
              && (!assignment.subscripts().isEmpty()
                  || target.column(columns[items.size()]).type().kind() == TypeKind.ROW);
      if (!takesRow) {
        requireDegree(assignment.value(), degree);
      }
      for (int i = 0; i < degree; i++) {
        SqlIdentifier name = assignment.targets().get(i);
        int column = columns[items.size()];
        items.add(
            new Item(
                column,
                degree == 1
                    ? assignment.value()
                    : QueryPlanner.field(assignment.value(), i, degree),
                assignment.subscripts(),
                assignment.subscripts().isEmpty() && !keepsOnNull(column)
                    ? null
                    : new SqlIdentifier(
                        List.of(target.qualifier(), Names.last(name)), name.getParserPosition())));
      }
    }
    draws = target.scope.shareDraws(Lists.transform(assignments, Dml.Assignment::value));
  }

  /** A row that is written out has been split by the parser, unless its length is wrong. */
  private static void requireDegree(SqlNode value, int degree) {
    if (value.getKind() == SqlKind.ROW && ((SqlCall) value).operandCount() != degree) {
      throw Names.at(
          value,
          SqlState.COLUMN_COUNT_MISMATCH.error(
              "A row has "
                  + ((SqlCall) value).operandCount()
                  + " values for "
                  + degree
                  + " columns"));
    } else if (degree > 1 && value instanceof SqlLiteral) {
      throw Names.at(
          value,
          SqlState.CONVERSION_FAILED.error("Several columns need a row of values or a query"));
    }
  }

  private SqlIdentifier requireOwn(SqlIdentifier column) {
    if (!column.isSimple()) {
      String qualifier = column.names.get(column.names.size() - 2);
      if (!qualifier.equals(target.qualifier())) {
        throw Names.at(
            column,
            SqlState.TABLE_NOT_FOUND.error(
                "\"" + qualifier + "\" is not the table that is updated"));
      }
    }
    return column;
  }

  /**
   * An identity's default in an update is the value that it has. The first release drew a new one
   * for a NULL.
   */
  private boolean keepsOnNull(int place) {
    Column column = target.column(place);
    return column.identity() != null
        && column.defaultOnNull()
        && target.scope.catalog().semantics() != Semantics.V1;
  }

  /** The values that are to be planned over the row. */
  List<SqlNode> nodes() {
    List<SqlNode> nodes = new ArrayList<>();
    for (Item item : items) {
      if (!Target.isDefault(item.value)) {
        nodes.add(item.value);
        nodes.addAll(item.subscripts);
        Stream.ofNullable(item.current).forEach(nodes::add);
      }
    }
    return nodes;
  }

  /** The new value of each column, given the plans of {@link #nodes}. */
  Map<Integer, Expr> assigned(Function<SqlNode, Expr> plans) {
    Map<Integer, Expr> assigned = new LinkedHashMap<>();
    for (Item item : items) {
      Column column = target.column(item.column);
      try {
        if (!Target.isDefault(item.value)) {
          target.refuseIfGeneratedAlways(item.column);
          assigned.put(item.column, value(item, plans));
        } else if (column.identity() == null && !column.isComputed()) {
          assigned.put(item.column, target.defaultOf(item.column));
        }
      } catch (DbException failure) {
        throw Names.at(item.value, failure);
      }
    }
    draws.startAt(assigned, columns -> Iterables.get(columns, 0));
    return assigned;
  }

  private Expr value(Item item, Function<SqlNode, Expr> plans) {
    if (item.subscripts.isEmpty()) {
      target.expect(item.column, item.value);
    }
    Expr value = target.permitted(item.column, plans.apply(item.value));
    if (item.current == null) {
      return target.given(item.column, value);
    }
    Expr current = plans.apply(item.current);
    return item.subscripts.isEmpty()
        ? Generated.defaultOnNull(
            target.expressions.byHand(target.column(item.column), value), current)
        : target.given(
            item.column, withElement(current, item.subscripts.stream().map(plans).toList(), value));
  }

  private static Expr withElement(Expr array, List<Expr> subscripts, Expr value) {
    if (subscripts.isEmpty()) {
      return value;
    } else if (array.type().kind() != TypeKind.ARRAY) {
      throw SqlState.ARRAY_INDEX_OUT_OF_RANGE.error(
          "A value of type " + array.type() + " has no elements to set");
    }
    Expr index = subscripts.get(0);
    return Functions.call(
        "SET ITEM",
        array,
        index,
        withElement(
            Functions.call("ITEM", array, index), subscripts.subList(1, subscripts.size()), value));
  }
}
