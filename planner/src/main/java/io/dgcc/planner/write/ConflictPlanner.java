package io.dgcc.planner.write;

import com.google.common.collect.Maps;
import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.write.Assignments;
import io.dgcc.engine.write.CheckRule;
import io.dgcc.engine.write.Columns;
import io.dgcc.engine.write.Lookup;
import io.dgcc.engine.write.OnConflict;
import io.dgcc.engine.write.Substitution;
import io.dgcc.engine.write.Upsert;
import io.dgcc.engine.write.Write;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.query.bind.RowExpression;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;

/**
 * Plans ON CONFLICT and its MySQL spellings, for a new row that lies in the frame from {@code
 * rowPlace} on.
 */
final class ConflictPlanner {
  private final Target target;
  private final Table table;
  private final Dml.OnConflict clause;
  private final int rowPlace;

  ConflictPlanner(Target target, Dml.OnConflict clause, int rowPlace) {
    this.target = target;
    this.table = target.table;
    this.clause = clause;
    this.rowPlace = rowPlace;
  }

  /**
   * Plans the clause. The keys of the insert have been declared, and they cover a test of whether a
   * key is taken.
   *
   * @param rows what is known of the new rows
   * @param several whether there may be more than one
   */
  OnConflict plan(List<Map<Integer, Expr>> rows, boolean several) {
    List<Lookup> keys = indexes().stream().map(this::lookup).toList();
    OnConflict.Update update = clause.assignments().isEmpty() ? null : update(keys, rows);
    boolean countsWrites = several && update != null && !clause.duplicateKey();
    return new OnConflict(
        target.rules.of(table),
        rowPlace,
        keys,
        table.spec().allChecks().stream().map(this::check).toList(),
        update,
        countsWrites ? target.scope.allocateValues(1) : -1);
  }

  /** The unique indexes that the clause is about, the primary key's first. */
  private List<Index> indexes() {
    SqlIdentifier constraint = clause.constraint();
    Set<Integer> columns = Set.copyOf(Ints.asList(target.columns(clause.columns())));
    List<Index> found = new ArrayList<>();
    for (Index index : table.indexes()) {
      IndexSpec spec = table.describe(index);
      if (spec != null
          && spec.unique()
          && (constraint != null
              ? constraint.getSimple().equals(spec.constraint())
              : columns.isEmpty() || columns.equals(Set.copyOf(Ints.asList(index.columns()))))) {
        found.add(index);
      }
    }
    if (found.isEmpty() && constraint != null) {
      throw Names.at(
          constraint,
          SqlState.CONSTRAINT_NOT_FOUND.error(
              "Table "
                  + table.spec().name()
                  + " has no primary key or unique constraint \""
                  + constraint.getSimple()
                  + "\""));
    } else if (found.isEmpty() && !columns.isEmpty()) {
      throw Names.at(
          clause.columns().get(0),
          SqlState.NO_CONFLICT_TARGET.error(
              "Table "
                  + table.spec().name()
                  + " has no primary key or unique index on just the columns of ON CONFLICT"));
    }
    return found;
  }

  private Lookup lookup(Index index) {
    return Lookup.ofKey(
        table,
        index,
        Maps.toMap(
            Ints.asList(index.columns()), column -> target.expressions.valueAt(rowPlace, column)),
        target.scope.allocateValues(index.width()));
  }

  private CheckRule check(TableSpec.Check check) {
    RowExpression condition =
        target.expressions.overRowAt(SqlText.expression(check.sql()), rowPlace);
    return new CheckRule(
        check, Casts.condition(condition.value()), Ints.toArray(condition.columnsRead()));
  }

  private OnConflict.Update update(List<Lookup> keys, List<Map<Integer, Expr>> rows) {
    List<Column> seen = target.seenColumns();
    for (int i = 0; i < seen.size(); i++) {
      target.scope.exclude(
          clause.row(),
          seen.get(i).name(),
          target.expressions.valueAt(rowPlace, target.seenPlaces().get(i)));
    }
    int slotPlace = target.scope.allocateSlot();
    Set<Integer> read = new HashSet<>();
    SetList set = new SetList(target, clause.assignments());
    Map<Integer, Expr> assigned = set.assigned(node -> target.overRow(node, slotPlace, read));
    SqlNode where = clause.where();
    Expr condition = where == null ? null : Casts.condition(target.overRow(where, slotPlace, read));
    for (Map<Integer, Expr> row : rows) {
      Map<Integer, Expr> values =
          Maps.newLinkedHashMap(Maps.transformValues(assigned, value -> beforehand(value, row)));
      for (Lookup key : keys) {
        Map<Integer, Expr> known = Maps.filterKeys(row, key::fixes);
        target.effects.search(key, known);
        target.effects.read(table, Columns.setOf(Ints.toArray(read)), known);
        target.effects.update(table, known, values);
      }
    }
    boolean simple =
        !target.scope.callsFunction()
            && !SyntaxTree.hasQuery(set.nodes())
            && (where == null || !SyntaxTree.hasQuery(List.of(where)));
    // MySQL's count asks whether the row changed, which an update in place does not find out.
    Write write =
        target.update(
            Upsert.FOUND_ROW, slotPlace, new Assignments(assigned), !clause.duplicateKey());
    return new OnConflict.Update(
        slotPlace,
        condition,
        write,
        clause.duplicateKey() ? OnConflict.Counting.MYSQL : OnConflict.Counting.POSTGRESQL,
        simple);
  }

  /**
   * A value with what is known of the new row in place of that row, so that it can be part of a
   * key.
   */
  private Expr beforehand(Expr value, Map<Integer, Expr> row) {
    Expr known = Substitution.ofRow(value, rowPlace, Ints.toArray(target.seenPlaces()), row);
    return known != null ? known : value;
  }
}
