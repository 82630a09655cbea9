package io.dgcc.planner.query.bind;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.Store;
import io.dgcc.engine.query.set.Distinct;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.parser.ast.NarrowedTable;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.condition.Selectivity;
import io.dgcc.planner.query.join.Demand;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.JoinPlan;
import io.dgcc.planner.query.join.Restrictable;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.SeenColumns;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;

/** A query that is bound: its rows, and the values of its columns while the frame stands on one. */
record Relation(List<ResultColumn> columns, List<Expr> values, JoinGroup rows) {
  /** Rows that an operator puts in these places. */
  static Relation of(List<String> labels, Planning.Row row, Operator rows, double estimate) {
    return deferred(labels, row, conditions -> JoinPlan.of(rows, estimate), estimate);
  }

  static Relation deferred(
      List<String> labels, Planning.Row row, Restrictable rows, double estimate) {
    List<ResultColumn> columns = new ArrayList<>();
    for (int i = 0; i < labels.size(); i++) {
      columns.add(ResultColumn.of(labels.get(i), row.values().get(i).type()));
    }
    return new Relation(
        columns,
        row.values().subList(0, labels.size()),
        JoinGroup.deferred(rows, row.values(), estimate));
  }

  /** C1, C2 and so on. */
  static List<String> numberedLabels(int count) {
    List<String> labels = new ArrayList<>();
    for (int i = 1; i <= count; i++) {
      labels.add("C" + i);
    }
    return labels;
  }

  /** The same rows, described as an outer join leaves them. */
  Relation nullable() {
    return new Relation(Lists.transform(columns, ResultColumn::orNull), values, rows);
  }

  List<String> labels() {
    return Lists.transform(columns, ResultColumn::label);
  }

  List<DataType> types() {
    return Exprs.types(values);
  }

  /** Plans the rows. Their reads are declared, so it is called once. */
  Operator build(Scope scope) {
    return rows.plan(scope, Demand.NONE).build(scope);
  }

  /** Plans the rows so that they put their values, converted if need be, in these places. */
  JoinPlan storeIn(Planning.Row row, Scope scope, List<Restrictable.Condition> conditions) {
    List<Expr> converted = convert(values, row);
    return rows.restrictedBy(conditions, converted, row.place())
        .plan(scope, Demand.NONE)
        .then(source -> new Store(source, converted, row.place()));
  }

  static List<Expr> convert(List<Expr> values, Planning.Row row) {
    List<Expr> converted = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      converted.add(Casts.coerce(values.get(i), row.values().get(i).type()));
    }
    return converted;
  }

  /** The same rows, with each value computed once and kept in the frame. */
  Relation stored(Planning planning, boolean distinct) {
    Planning.Row row = planning.allocate(types());
    Restrictable copies =
        conditions -> {
          JoinPlan stored = storeIn(row, planning.scope, conditions);
          if (!distinct) {
            return stored;
          }
          double count =
              new Selectivity(planning.scope.estimates()).distinct(values, stored.rows());
          return stored.thenKept(all -> new Distinct(all, row.values()), count);
        };
    return new Relation(
        columns, row.values(), JoinGroup.deferred(copies, row.values(), rows.estimate()));
  }

  /** The columns that are seen where this name stands for the relation. */
  Relation seenAt(SqlIdentifier name) {
    if (!(name instanceof NarrowedTable)) {
      return this;
    }
    SeenColumns seen = SeenColumns.of(name, labels());
    return new Relation(
            Lists.transform(seen.places(), columns::get),
            Lists.transform(seen.places(), values::get),
            rows)
        .relabelled(seen.names(), name);
  }

  Relation relabelled(List<String> labels, SqlNode where) {
    if (labels.size() != columns.size()) {
      throw Syntax.error(
          where,
          SqlState.COLUMN_COUNT_MISMATCH,
          labels.size() + " column names are given for " + columns.size() + " columns");
    }
    List<ResultColumn> renamed = new ArrayList<>();
    for (int i = 0; i < labels.size(); i++) {
      renamed.add(NamedColumn.relabel(columns.get(i), labels.get(i)));
    }
    return new Relation(renamed, values, rows);
  }
}
