package io.dgcc.planner.write;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** The SET of an UPDATE or of a clause of MERGE, with one value for each column. */
final class SetList {
  private final Target target;
  private final int[] columns;
  private final List<SqlNode> values = new ArrayList<>();

  SetList(Target target, @Nullable SqlIdentifier alias, List<Dml.Assignment> assignments) {
    this.target = target;
    List<SqlIdentifier> names = new ArrayList<>();
    for (Dml.Assignment assignment : assignments) {
      int degree = assignment.targets().size();
      for (int i = 0; i < degree; i++) {
        names.add(requireOwn(assignment.targets().get(i), alias));
        values.add(
            degree == 1 ? assignment.value() : QueryPlanner.field(assignment.value(), i, degree));
      }
    }
    columns = target.columns(names);
    SyntaxTree.refuseSecondDraw(Lists.transform(assignments, Dml.Assignment::value));
  }

  private SqlIdentifier requireOwn(SqlIdentifier column, @Nullable SqlIdentifier alias) {
    if (!column.isSimple()) {
      String qualifier = column.names.get(column.names.size() - 2);
      if (!qualifier.equals(
          alias == null ? target.table.spec().name().name() : Names.last(alias))) {
        throw Names.at(
            column,
            SqlState.TABLE_NOT_FOUND.error(
                "\"" + qualifier + "\" is not the table that is updated"));
      }
    }
    return column;
  }

  /** The values that are to be planned over the row. */
  List<SqlNode> nodes() {
    return values.stream().filter(value -> !Target.isDefault(value)).toList();
  }

  /** The new value of each column, given the plans of {@link #nodes}. */
  Map<Integer, Expr> assigned(Function<SqlNode, Expr> plans) {
    Map<Integer, Expr> assigned = new LinkedHashMap<>();
    for (int i = 0; i < columns.length; i++) {
      SqlNode value = values.get(i);
      try {
        if (!Target.isDefault(value)) {
          target.refuseIfGeneratedAlways(columns[i]);
          target.expect(columns[i], value);
          assigned.put(columns[i], target.given(columns[i], plans.apply(value)));
        } else if (target.column(columns[i]).identity() == null) {
          assigned.put(columns[i], target.defaultOf(columns[i]));
        }
      } catch (DbException failure) {
        throw Names.at(value, failure);
      }
    }
    return assigned;
  }
}
