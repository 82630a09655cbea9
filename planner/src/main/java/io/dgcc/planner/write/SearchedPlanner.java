package io.dgcc.planner.write;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.Limit;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.write.Assignments;
import io.dgcc.engine.write.Columns;
import io.dgcc.engine.write.Delete;
import io.dgcc.engine.write.GatheredWrite;
import io.dgcc.engine.write.SortedRows;
import io.dgcc.engine.write.TableRules;
import io.dgcc.engine.write.Write;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.query.bind.TargetRows;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;

/** Plans the writes that search for their rows: UPDATE, DELETE and the standard's MERGE. */
final class SearchedPlanner {
  private static final Set<SqlKind> NULL_PLACES =
      EnumSet.of(SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST);

  private final Target target;
  private final Table table;

  SearchedPlanner(Target target) {
    this.target = target;
    this.table = target.table;
  }

  Write update(Dml.Update update) {
    Dml.Search search = update.search();
    SetList set = new SetList(target, update.assignments());
    List<SqlNode> nodes = set.nodes();
    boolean sorted = !search.order().isEmpty();
    TargetRows rows = find(update.target(), search, sorted ? List.of() : nodes);
    // Of a sorted row only the slot is kept, so its values are computed apart from the search.
    Set<Integer> read = new HashSet<>();
    Map<Integer, Expr> assigned =
        set.assigned(sorted ? node -> target.overRow(node, rows.slot(), read) : plans(nodes, rows));
    for (Map<Integer, Expr> key : keys(rows)) {
      target.effects.update(table, key, assigned);
      if (sorted) {
        target.effects.read(table, Columns.setOf(Ints.toArray(read)), key);
      }
    }
    Operator chosen = chosen(rows, search);
    if (sorted || search.from() != null) {
      return target.update(chosen, rows.slot(), new Assignments(assigned), false);
    }
    boolean readsOnlyItsRows =
        !target.scope.callsFunction()
            && (search.where() == null || !SyntaxTree.hasQuery(List.of(search.where())))
            && !SyntaxTree.hasQuery(nodes);
    boolean unnoticed =
        readsOnlyItsRows
            && table.indexes().stream()
                .noneMatch(
                    index -> Columns.overlap(index.columns(), Ints.toArray(assigned.keySet())));
    Assignments assignments =
        new AdditionPlanner(target, chosen, rows.slot(), readsOnlyItsRows).plan(assigned);
    return target.update(chosen, rows.slot(), assignments, rows.single() || unnoticed);
  }

  Write delete(Dml.Delete delete) {
    Dml.Search search = delete.search();
    if (delete.truncates()) {
      target.effects.fireNoTriggers();
    }
    TargetRows rows = find(delete.target(), search, List.of());
    keys(rows).forEach(key -> target.effects.delete(table, key));
    Operator chosen = chosen(rows, search);
    TableRules rules = target.rules.of(table);
    return target.effects.isReferenced(table)
            || target.reportsRows
            || rules.hasTriggers()
            || search.from() != null
        ? new GatheredWrite(rules, chosen, rows.slot(), List.of(GatheredWrite.Clause.deleteOnce()))
        : new Delete(table, chosen, rows.slot(), rows.single());
  }

  /** The rows of a search, with these values of each, and then those that it is sorted by. */
  private TargetRows find(Dml.Target written, Dml.Search search, List<SqlNode> values) {
    if (search.from() != null) {
      return target.queries.joined(table, written, search.from(), search.where(), values);
    }
    List<SqlNode> all = new ArrayList<>(values);
    for (SqlNode item : search.order()) {
      SqlNode key = without(without(item, NULL_PLACES), EnumSet.of(SqlKind.DESCENDING));
      if (key instanceof SqlLiteral) {
        throw Names.at(key, DbException.unsupported("A position in the ORDER BY of a write"));
      }
      all.add(key);
    }
    return target.queries.target(table, written, search.where(), all);
  }

  private static SqlNode without(SqlNode item, Set<SqlKind> suffixes) {
    return item.isA(suffixes) ? ((SqlCall) item).operand(0) : item;
  }

  Write merge(Dml.Merge merge) {
    List<SqlNode> nodes = new ArrayList<>();
    IdentityHashMap<Dml.When, SetList> sets = new IdentityHashMap<>();
    IdentityHashMap<Dml.When, WriteScope.RowDraws> draws = new IdentityHashMap<>();
    for (Dml.When when : merge.clauses()) {
      if (when.condition() != null) {
        nodes.add(when.condition());
      }
      if (when instanceof Dml.WhenUpdate update) {
        SetList set = new SetList(target, update.assignments());
        sets.put(when, set);
        nodes.addAll(set.nodes());
      } else if (when instanceof Dml.WhenInsert insert) {
        draws.put(when, target.scope.shareDraws(insert.row().rows().get(0)));
        insert.row().rows().get(0).stream()
            .filter(value -> !Target.isDefault(value))
            .forEach(nodes::add);
      }
    }
    TargetRows rows =
        target.queries.merge(table, merge.target(), merge.source(), merge.on(), nodes);
    Function<SqlNode, Expr> plans = plans(nodes, rows);
    List<GatheredWrite.Clause> clauses = new ArrayList<>();
    for (Dml.When when : merge.clauses()) {
      Expr condition =
          when.condition() == null ? null : Casts.condition(plans.apply(when.condition()));
      SetList set = sets.get(when);
      if (set != null) {
        Map<Integer, Expr> assigned = set.assigned(plans);
        keys(rows).forEach(key -> target.effects.update(table, key, assigned));
        clauses.add(GatheredWrite.Clause.update(condition, new Assignments(assigned)));
      } else if (when instanceof Dml.WhenInsert insert) {
        InsertPlanner planner = new InsertPlanner(target, insert.row());
        Expr[] row =
            planner.row(insert.row().rows().get(0), requireNonNull(draws.get(when)), plans);
        planner.declare(Collections.singletonList(row));
        clauses.add(GatheredWrite.Clause.insert(condition, row, planner.rowPlace()));
      } else if (when instanceof Dml.WhenNothing nothing) {
        clauses.add(GatheredWrite.Clause.nothing(condition, nothing.matched()));
      } else {
        keys(rows).forEach(key -> target.effects.delete(table, key));
        clauses.add(GatheredWrite.Clause.delete(condition));
      }
    }
    return new GatheredWrite(target.rules.of(table), rows.rows(), rows.slot(), clauses);
  }

  private static Function<SqlNode, Expr> plans(List<SqlNode> nodes, TargetRows rows) {
    IdentityHashMap<SqlNode, Expr> plans = new IdentityHashMap<>();
    for (int i = 0; i < nodes.size(); i++) {
      plans.put(nodes.get(i), rows.values().get(i));
    }
    return node -> requireNonNull(plans.get(node));
  }

  /** What the search fixes of the primary key, for each of its alternatives. */
  private List<Map<Integer, Expr>> keys(TargetRows rows) {
    if (rows.keyPrefixes().size() > Limits.KEYED_ROWS) {
      return List.of(Map.of());
    }
    List<Map<Integer, Expr>> keys = new ArrayList<>();
    for (List<Expr> prefix : rows.keyPrefixes()) {
      Map<Integer, Expr> key = new HashMap<>();
      for (int part = 0; part < prefix.size(); part++) {
        key.put(table.primary().column(part), prefix.get(part));
      }
      keys.add(key);
    }
    return keys;
  }

  /** The rows in their order, as far as their limit. */
  private Operator chosen(TargetRows rows, Dml.Search search) {
    List<SortedRows.Key> order = new ArrayList<>();
    for (SqlNode item : search.order()) {
      boolean descending = without(item, NULL_PLACES).getKind() == SqlKind.DESCENDING;
      order.add(
          new SortedRows.Key(
              rows.values().get(order.size()),
              descending,
              item.isA(NULL_PLACES)
                  ? item.getKind() == SqlKind.NULLS_FIRST
                  : target.scope.catalog().dialect().nulls().nullsFirst(descending)));
    }
    Operator sorted =
        order.isEmpty() ? rows.rows() : new SortedRows(rows.rows(), rows.slot(), order);
    return search.limit() == null
        ? sorted
        : new Limit(
            sorted,
            null,
            Casts.cast(target.queries.expression(search.limit()), DataType.BIGINT),
            target.scope.allocateValues(1));
  }
}
