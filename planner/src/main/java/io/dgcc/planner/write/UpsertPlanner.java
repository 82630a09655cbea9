package io.dgcc.planner.write;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.query.Temporary;
import io.dgcc.engine.write.Assignments;
import io.dgcc.engine.write.EachRow;
import io.dgcc.engine.write.Lookup;
import io.dgcc.engine.write.Upsert;
import io.dgcc.engine.write.Write;
import io.dgcc.parser.ast.Dml;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.TypeKind;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlNode;

/**
 * Plans {@code MERGE .. KEY} and {@code REPLACE}, in which each row sees what the rows before it
 * did.
 */
final class UpsertPlanner {
  private final Target target;
  private final Table table;
  private final Dml.NewRows source;
  private final InsertPlanner inserts;
  private final int[] keys;
  private final int inputPlace;
  private final boolean replaces;

  UpsertPlanner(Target target, Dml.MergeKey merge) {
    this.target = target;
    table = target.table;
    source = merge.source();
    replaces = merge.replaces();
    inserts = new InsertPlanner(target, source);
    if (merge.keys().isEmpty() && table.spec().primaryKey() == null) {
      throw SqlState.INDEX_NOT_FOUND.error(
          "Table "
              + table.spec().name()
              + " has no primary key, "
              + (replaces ? "which REPLACE needs" : "so MERGE needs a KEY"));
    }
    keys = merge.keys().isEmpty() ? table.primary().columns() : target.columns(merge.keys());
    inputPlace = target.scope.allocateValues(inserts.columns().length);
  }

  Write plan() {
    if (source.query() != null) {
      Query query = inserts.query(source.query());
      Map<Integer, Expr> values = inserts.inputs(query, inputPlace);
      return EachRow.ofQuery(query, inputPlace, upsert(values, List.of(values)), true);
    }
    // Rows that leave the same columns to their defaults share one write.
    List<Map<Integer, Expr>> rows = source.rows().stream().map(this::values).toList();
    Map<Set<Integer>, Write> writes = new HashMap<>();
    Multimaps.index(rows, Map::keySet)
        .asMap()
        .forEach(
            (columns, alike) -> {
              Map<Integer, Expr> inputs = new LinkedHashMap<>();
              for (int column : columns) {
                inputs.put(
                    column,
                    new Temporary(target.column(column).type(), inputPlace + inputs.size()));
              }
              writes.put(
                  columns,
                  upsert(inputs, rows.size() > Limits.KEYED_ROWS ? List.of(inputs) : alike));
            });
    return EachRow.ofValues(
        rows.stream().map(row -> row.values().toArray(Expr[]::new)).toList(),
        inputPlace,
        rows.stream().map(row -> writes.get(row.keySet())).toList());
  }

  private Map<Integer, Expr> values(List<SqlNode> row) {
    WriteScope.RowDraws draws = target.scope.shareDraws(row);
    Map<Integer, Expr> values = inserts.values(row, target.queries::expression);
    draws.startAt(values, columns -> Iterables.get(columns, 0));
    return values;
  }

  /** The write of one row of inputs, with keys declared for each of the rows that it may be. */
  private Write upsert(Map<Integer, Expr> inputs, Collection<Map<Integer, Expr>> rows) {
    if (replaces && !inputs.keySet().containsAll(Ints.asList(keys))) {
      rows.forEach(row -> inserts.declare(Collections.singletonList(inserts.row(row))));
      return inserts.insertOne(inserts.row(inputs));
    }
    Lookup lookup = target.rules.lookup(table, key(inputs));
    for (Map<Integer, Expr> row : rows) {
      target.effects.search(lookup, key(row));
      target.effects.update(table, key(row), assigned(row));
      inserts.declare(Collections.singletonList(inserts.row(row)));
    }
    int slotPlace = target.scope.allocateSlot();
    Write update =
        target.update(Upsert.FOUND_ROW, slotPlace, new Assignments(assigned(inputs)), true);
    return new Upsert(
        lookup, slotPlace, update, inserts.insertOne(inserts.row(inputs)), replaces ? 2 : 1);
  }

  private Map<Integer, Expr> key(Map<Integer, Expr> row) {
    return Maps.toMap(
        Ints.asList(keys),
        column -> {
          Expr value = row.get(column);
          if (value == null) {
            throw SqlState.COLUMN_HAS_NULLS.error(
                "MERGE has no value for its key column " + target.column(column).name());
          }
          return value;
        });
  }

  private Map<Integer, Expr> assigned(Map<Integer, Expr> row) {
    Map<Integer, Expr> assigned = new LinkedHashMap<>();
    for (int column : inserts.columns()) {
      Expr value = row.get(column);
      TypeKind kind = target.column(column).type().kind();
      // Of these kinds, values that are equal need not be the same.
      boolean mayChange =
          !Ints.contains(keys, column)
              || kind == TypeKind.VARCHAR_IGNORECASE
              || kind == TypeKind.TIME_TZ
              || kind == TypeKind.TIMESTAMP_TZ;
      boolean generated =
          target.column(column).identity() != null || target.column(column).isComputed();
      if (mayChange && (value != null || !generated)) {
        assigned.put(column, value == null ? target.defaultOf(column) : value);
      }
    }
    return assigned;
  }
}
