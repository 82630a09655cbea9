package io.dgcc.planner.write;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.CallNumber;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.key.Freedom;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.write.EachRow;
import io.dgcc.engine.write.Generated;
import io.dgcc.engine.write.InsertValues;
import io.dgcc.engine.write.OnConflict;
import io.dgcc.engine.write.Write;
import io.dgcc.parser.ast.Dml;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.TriggerSpec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Plans the new rows of an INSERT or a MERGE. */
final class InsertPlanner {
  private final Target target;
  private final Dml.NewRows source;
  private final int[] columns;
  private final int rowPlace;
  private final Expr callNumber = new CallNumber();
  private final Expr rowSerial = Generated.rowSerial();

  InsertPlanner(Target target, Dml.NewRows source) {
    this.target = target;
    this.source = source;
    columns = source.columns().isEmpty() ? target.columns() : target.columns(source.columns());
    rowPlace = target.scope.allocateValues(target.table.rows().width());
  }

  /** The columns that the rows give values for. */
  int[] columns() {
    return columns;
  }

  /** The first of the places in the frame where a row is put together. */
  int rowPlace() {
    return rowPlace;
  }

  Write plan(Dml.@Nullable OnConflict clause) {
    Query query = source.query() == null ? null : query(source.query());
    int inputPlace = query == null ? -1 : target.scope.allocateValues(columns.length);
    List<Expr[]> rows = new ArrayList<>();
    if (query != null) {
      rows.add(row(inputs(query, inputPlace)));
    }
    for (List<SqlNode> values : source.rows()) {
      rows.add(row(values, target.scope.shareDraws(values), target.queries::expression));
    }
    boolean readsTable = target.scope.mayRead(target.table);
    boolean triggered = target.effects.triggers.precedes(target.table, TriggerSpec.Event.INSERT);
    List<Map<Integer, Expr>> stored = declare(rows);
    OnConflict conflict =
        clause == null
            ? null
            : new ConflictPlanner(target, clause, rowPlace)
                .plan(stored, query != null || rows.size() > 1);
    if (query == null && !readsTable && (clause == null || clause.assignments().isEmpty())) {
      free(rows, stored);
    }
    InsertValues insert =
        new InsertValues(
            target.rules.of(target.table), rows, rowPlace, readsTable || triggered, conflict);
    Write write =
        query == null
            ? insert
            : triggered
                ? insert.forAllOf(query, inputPlace)
                : EachRow.ofQuery(query, inputPlace, insert, readsTable || mayChangeOthers(clause));
    return conflict == null ? write : conflict.around(write);
  }

  /** An update may reach the query's tables through foreign keys. */
  private boolean mayChangeOthers(Dml.@Nullable OnConflict clause) {
    return clause != null
        && !clause.assignments().isEmpty()
        && target.effects.isReferenced(target.table);
  }

  /**
   * Notes what follows from the rows' taking their identity values from the counter, and keeping
   * them.
   */
  private void free(List<Expr[]> rows, List<Map<Integer, Expr>> stored) {
    int column = target.table.spec().identityColumn();
    Column.Identity identity = column < 0 ? null : target.column(column).identity();
    if (identity == null
        || identity.counter().options().cycle()
        || !stored.stream().allMatch(row -> target.isDefaultOf(column, row.get(column)))) {
      return;
    }
    if (rows.size() == 1) {
      target.scope.free(identity.counter().conflictId(), new Freedom.Draws(identity.counter()));
    }
    boolean findsOwnRows =
        target.table.spec().foreignKeys().stream()
            .anyMatch(key -> key.parent().equals(target.table.spec().name()));
    if (Ints.contains(target.table.primary().columns(), column) && !findsOwnRows) {
      target.scope.free(target.table.conflictId(), Freedom.APPENDS);
    }
  }

  Write insertOne(Expr[] row) {
    return new InsertValues(
        target.rules.of(target.table), Collections.singletonList(row), rowPlace, false, null);
  }

  Query query(SqlNode node) {
    Query query = target.queries.query(node, false);
    requireWidth(query.columns().size());
    return query;
  }

  /** The values of a query's row that was put in the frame, by the table's columns. */
  Map<Integer, Expr> inputs(Query query, int inputPlace) {
    Map<Integer, Expr> values = new LinkedHashMap<>();
    for (int i = 0; i < columns.length; i++) {
      if (takesValue(columns[i])) {
        values.put(
            columns[i],
            given(columns[i], new Temporary(query.columns().get(i).type(), inputPlace + i)));
      }
    }
    return values;
  }

  /** An expression for each stored column of a row that is spelled out. */
  Expr[] row(List<SqlNode> nodes, WriteScope.RowDraws draws, Function<SqlNode, Expr> planner) {
    Map<Integer, Expr> values = values(nodes, planner);
    draws.startAt(values, Collections::min);
    return row(values);
  }

  /** The values of a row that is spelled out, by the table's columns, but for the defaults. */
  Map<Integer, Expr> values(List<SqlNode> nodes, Function<SqlNode, Expr> planner) {
    if (!nodes.isEmpty() || !source.columns().isEmpty()) {
      requireWidth(nodes.size());
    }

    Map<Integer, Expr> values = new LinkedHashMap<>();
    for (int i = 0; i < nodes.size(); i++) {
      SqlNode node = nodes.get(i);
      try {
        if (!Target.isDefault(node) && takesValue(columns[i])) {
          target.expect(columns[i], node);
          values.put(columns[i], given(columns[i], planner.apply(node)));
        }
      } catch (DbException failure) {
        throw Names.at(node, failure);
      }
    }
    return values;
  }

  private Expr given(int column, Expr value) {
    return target.given(
        column,
        source.overriding() == Dml.Overriding.NONE ? target.permitted(column, value) : value);
  }

  private boolean takesValue(int column) {
    if (source.overriding() == Dml.Overriding.NONE || target.column(column).isComputed()) {
      target.refuseIfGeneratedAlways(column);
    }
    return source.overriding() != Dml.Overriding.USER || target.column(column).identity() == null;
  }

  private void requireWidth(int values) {
    if (values != columns.length) {
      throw SqlState.COLUMN_COUNT_MISMATCH.error(
          "A row has "
              + values
              + " values for "
              + columns.length
              + " columns of "
              + target.table.spec().name());
    }
  }

  /** An expression for each stored column, hidden ones included. */
  Expr[] row(Map<Integer, Expr> values) {
    int declared = target.table.spec().columns().size();
    Expr[] row = new Expr[target.table.rows().width()];
    for (int column = 0; column < declared; column++) {
      Expr value = values.get(column);
      row[column] = value == null ? target.defaultOf(column) : value;
    }
    if (row.length > declared) {
      row[declared] = callNumber;
      row[declared + 1] = rowSerial;
      target.scope.advances(Frame.ROW_SERIAL);
    }
    return row;
  }

  /**
   * Declares the insertion of these rows: one by one, or if there are many, by what they share.
   * Returns what is known of the rows that are stored.
   */
  List<Map<Integer, Expr>> declare(List<Expr[]> rows) {
    List<List<Expr[]>> groups =
        rows.size() > Limits.KEYED_ROWS ? List.of(rows) : Lists.partition(rows, 1);
    return groups.stream()
        .map(group -> target.effects.insert(target.table, shared(group)))
        .toList();
  }

  private static Map<Integer, Expr> shared(List<Expr[]> rows) {
    Map<Integer, Expr> shared = new HashMap<>();
    Expr[] first = rows.get(0);
    for (int i = 0; i < first.length; i++) {
      int column = i;
      if (rows.stream().allMatch(row -> row[column].equals(first[column]))) {
        shared.put(column, first[column]);
      }
    }
    return shared;
  }
}
