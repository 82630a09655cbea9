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
import io.dgcc.engine.write.Write;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.query.bind.TargetRows;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Plans the writes that search for their rows: UPDATE, DELETE and the standard's MERGE. */
final class SearchedPlanner {
  private final Target target;
  private final Table table;

  SearchedPlanner(Target target) {
    this.target = target;
    this.table = target.table;
  }

  Write update(Dml.Update update) {
    SqlIdentifier alias = update.target().alias();
    SetList set = new SetList(target, alias, update.assignments());
    List<SqlNode> nodes = set.nodes();
    TargetRows rows = target.queries.target(table, update.target(), update.where(), nodes);
    Map<Integer, Expr> assigned = set.assigned(plans(nodes, rows));
    keys(rows).forEach(key -> target.effects.update(table, key, assigned));
    boolean readsOnlyItsRows =
        !target.scope.callsFunction()
            && (update.where() == null || !hasQuery(List.of(update.where())))
            && !hasQuery(nodes);
    boolean unnoticed =
        readsOnlyItsRows
            && table.indexes().stream()
                .noneMatch(
                    index -> Columns.overlap(index.columns(), Ints.toArray(assigned.keySet())));
    Operator search = limited(rows, update.limit());
    Assignments assignments =
        new AdditionPlanner(target, search, rows.slot(), readsOnlyItsRows).plan(assigned);
    return target.update(search, rows.slot(), assignments, rows.single() || unnoticed);
  }

  Write delete(Dml.Delete delete) {
    TargetRows rows = target.queries.target(table, delete.target(), delete.where(), List.of());
    keys(rows).forEach(key -> target.effects.delete(table, key));
    Operator search = limited(rows, delete.limit());
    return target.effects.isReferenced(table) || target.reportsRows
        ? new GatheredWrite(
            target.rules.of(table), search, rows.slot(), List.of(GatheredWrite.Clause.delete(null)))
        : new Delete(table, search, rows.slot(), rows.single());
  }

  Write merge(Dml.Merge merge) {
    SqlIdentifier alias = merge.target().alias();
    List<SqlNode> nodes = new ArrayList<>();
    IdentityHashMap<Dml.When, SetList> sets = new IdentityHashMap<>();
    for (Dml.When when : merge.clauses()) {
      if (when.condition() != null) {
        nodes.add(when.condition());
      }
      if (when instanceof Dml.WhenUpdate update) {
        SetList set = new SetList(target, alias, update.assignments());
        sets.put(when, set);
        nodes.addAll(set.nodes());
      } else if (when instanceof Dml.WhenInsert insert) {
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
        Expr[] row = planner.row(planner.values(insert.row().rows().get(0), plans));
        planner.declare(Collections.singletonList(row));
        clauses.add(GatheredWrite.Clause.insert(condition, row, planner.rowPlace()));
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

  private Operator limited(TargetRows rows, @Nullable SqlNode limit) {
    return limit == null
        ? rows.rows()
        : new Limit(
            rows.rows(),
            null,
            Casts.cast(target.queries.expression(limit), DataType.BIGINT),
            target.scope.allocateValues(1));
  }

  private static boolean hasQuery(List<SqlNode> trees) {
    return SyntaxTree.nodes(trees).anyMatch(node -> node.isA(SqlKind.QUERY));
  }
}
