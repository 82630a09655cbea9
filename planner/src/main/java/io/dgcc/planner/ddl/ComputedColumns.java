package io.dgcc.planner.ddl;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.Temporary;
import io.dgcc.planner.query.QueryPlanner;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.write.TableExpressions;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.TableSpec;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What DDL asks of the columns that are computed from the rest of their rows. */
final class ComputedColumns {
  private ComputedColumns() {}

  /** Writes the names of columns in quotes, as H2 shows them. */
  static void quoteNames(TableDraft table) {
    for (int place = 0; place < table.entries.size(); place++) {
      String sql = table.column(place).computedSql();
      if (sql != null) {
        Map<String, String> names =
            Maps.toMap(Lists.transform(table.columns(), Column::name), name -> name);
        table.set(place, table.column(place).withComputed(CheckText.renameColumns(sql, names)));
      }
    }
  }

  /** Refuses a table whose computed columns could not be kept. */
  static void validate(Scope scope, TableSpec table) {
    for (Column column : table.columns()) {
      String sql = column.computedSql();
      if (sql == null) {
        continue;
      }
      for (String read : columnsIn(scope, table, column, sql)) {
        if (table.columns().get(table.indexOf(read)).isComputed()) {
          throw SqlState.COLUMN_NOT_FOUND.error(
              "Column "
                  + column.name()
                  + " cannot be computed from \""
                  + read
                  + "\", which is computed too");
        }
      }
      for (ForeignKey key : table.foreignKeys()) {
        boolean sets =
            !key.onUpdate().refuses()
                || (!key.onDelete().refuses() && key.onDelete() != ForeignKey.Action.CASCADE);
        if (sets && key.columns().contains(column.name())) {
          throw SqlState.GENERATED_COLUMN_IN_ACTION.error(
              "Foreign key \""
                  + key.name()
                  + "\" cannot set column "
                  + column.name()
                  + ", which is computed");
        }
      }
    }
  }

  private static List<String> columnsIn(Scope scope, TableSpec table, Column column, String sql) {
    try {
      return new TableExpressions(scope, table).columnsIn(SqlText.expression(sql));
    } catch (DbException failure) {
      // Its place is in the stored text, not in the statement.
      throw new DbException(
          failure.sqlState(),
          "Column "
              + column.name()
              + " cannot be computed as "
              + sql
              + ": "
              + Dependents.reason(failure),
          failure);
    }
  }

  /** A computed column's value, from a row whose values lie in the frame from {@code first} on. */
  static Expr value(Scope scope, TableSpec table, Column column, int first) {
    List<Expr> row =
        IntStream.range(0, table.columns().size())
            .<Expr>mapToObj(
                place -> new Temporary(table.columns().get(place).type(), first + place))
            .toList();
    Expr value =
        new QueryPlanner(scope)
            .overRow(SqlText.expression(requireNonNull(column.computedSql())), table, row)
            .value();
    return Casts.assign(value, column.type(), column.name());
  }
}
