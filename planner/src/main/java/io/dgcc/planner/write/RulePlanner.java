package io.dgcc.planner.write;

import com.google.common.collect.Maps;
import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.write.CheckRule;
import io.dgcc.engine.write.ChildRule;
import io.dgcc.engine.write.ComputedColumn;
import io.dgcc.engine.write.Lookup;
import io.dgcc.engine.write.ParentRule;
import io.dgcc.engine.write.TableRules;
import io.dgcc.planner.query.bind.RowExpression;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Compiles the constraints that one statement keeps, each when it is first asked for. */
public final class RulePlanner {
  private final Scope scope;
  private final Map<Table, TableRules> rules = new HashMap<>();
  private final Map<Table, Map<TableSpec.Check, int[]>> checked = new HashMap<>();
  private final Map<Reference, Lookup> parentLookups = new HashMap<>();
  private final Map<Reference, Lookup> childLookups = new HashMap<>();

  private final Map<Table, Map<Integer, ComputedColumn>> computed = new HashMap<>();

  public RulePlanner(Scope scope) {
    this.scope = scope;
  }

  public TableRules of(Table table) {
    return rules.computeIfAbsent(table, key -> new TableRules(table, scope.allocateSlot()));
  }

  /** Adds a CHECK to its table's rules, and returns the columns that it reads. */
  public int[] check(Table table, TableSpec.Check check) {
    return checked
        .computeIfAbsent(table, key -> new HashMap<>())
        .computeIfAbsent(
            check,
            key -> {
              RowExpression condition =
                  new TableExpressions(scope, table.spec())
                      .overRow(SqlText.expression(check.sql()), table, of(table).slotPlace());
              int[] columns = Ints.toArray(condition.columnsRead());
              of(table).add(new CheckRule(check, Casts.condition(condition.value()), columns));
              return columns;
            });
  }

  /** Adds a foreign key to its child's rules, and returns the search for a parent. */
  public Lookup parent(Reference reference) {
    return parentLookups.computeIfAbsent(
        reference,
        key -> {
          int[] columns = reference.childColumns();
          Lookup lookup =
              lookup(reference.parent(), reference.toParent(stored(reference.child(), columns)));
          of(reference.child()).add(new ParentRule(reference.key().name(), columns, lookup));
          return lookup;
        });
  }

  /** Adds a foreign key to its parent's rules, and returns the search for children. */
  Lookup children(Reference reference) {
    return childLookups.computeIfAbsent(
        reference,
        key -> {
          Table child = reference.child();
          Lookup lookup =
              lookup(
                  child, reference.toChild(stored(reference.parent(), reference.parentColumns())));
          of(reference.parent())
              .add(
                  new ChildRule(
                      reference.key(), reference.parent(), of(child), lookup, defaults(reference)));
          return lookup;
        });
  }

  private List<Expr> defaults(Reference reference) {
    ForeignKey key = reference.key();
    if (key.onDelete() != ForeignKey.Action.SET_DEFAULT
        && key.onUpdate() != ForeignKey.Action.SET_DEFAULT) {
      return List.of();
    }
    TableSpec child = reference.child().spec();
    TableExpressions expressions = new TableExpressions(scope, child);
    return Arrays.stream(reference.childColumns())
        .mapToObj(child.columns()::get)
        .map(expressions::defaultOf)
        .toList();
  }

  /** Adds a table's ON UPDATE values to its rules, and returns their columns. */
  int[] onUpdate(Table table) {
    List<Integer> places = new ArrayList<>();
    for (int place = 0; place < table.spec().columns().size(); place++) {
      Column column = table.spec().columns().get(place);
      String sql = column.effectiveOnUpdate();
      if (sql != null) {
        places.add(place);
        of(table)
            .onUpdate(
                place,
                new TableExpressions(scope, table.spec()).valueOf(column, SqlText.expression(sql)));
      }
    }
    return Ints.toArray(places);
  }

  /** Adds a table's computed columns to its rules, and returns them by their places. */
  Map<Integer, ComputedColumn> computed(Table table) {
    return computed.computeIfAbsent(table, this::planComputed);
  }

  private Map<Integer, ComputedColumn> planComputed(Table table) {
    List<Column> columns = table.spec().columns();
    if (columns.stream().noneMatch(Column::isComputed)) {
      return Map.of();
    }
    int rowPlace = scope.allocateValues(columns.size());
    Map<Integer, ComputedColumn> planned = new TreeMap<>();
    for (int place = 0; place < columns.size(); place++) {
      Column column = columns.get(place);
      if (column.computedSql() != null) {
        RowExpression bound =
            new TableExpressions(scope, table.spec())
                .overRowAt(SqlText.expression(column.computedSql()), rowPlace);
        planned.put(
            place,
            new ComputedColumn(
                place,
                Casts.assign(bound.value(), column.type(), column.name()),
                rowPlace,
                Ints.toArray(bound.columnsRead())));
      }
    }
    planned.values().forEach(of(table)::add);
    return planned;
  }

  Lookup lookup(Table table, Map<Integer, Expr> wanted) {
    return new Lookup(table, wanted, scope.allocateValues(wanted.size()));
  }

  private Map<Integer, Expr> stored(Table table, int[] columns) {
    return Maps.toMap(
        Ints.asList(columns), column -> new ColumnRead(table, of(table).slotPlace(), column));
  }
}
