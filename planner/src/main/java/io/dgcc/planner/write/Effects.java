package io.dgcc.planner.write;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.write.Columns;
import io.dgcc.engine.write.Lookup;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.Table;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Follows what a statement does to its table through indexes, constraints and the actions of
 * foreign keys, compiling each rule on the way and declaring each conflict key.
 *
 * <p>What is known of the rows is a map from some of their columns to expressions. A key's prefix
 * is as long as that map has its leading columns.
 */
final class Effects {
  private final Scope scope;
  private final RulePlanner rules;

  private final Queue<Change> changes = new ArrayDeque<>();

  /** The actions followed so far, and whether with nothing known, which covers every later case. */
  private final Map<Action, Boolean> followed = new HashMap<>();

  private final Set<String> notes = new LinkedHashSet<>();

  Effects(Scope scope, RulePlanner rules) {
    this.scope = scope;
    this.rules = rules;
  }

  /** The constraints that were met, one a line, for EXPLAIN. */
  Set<String> notes() {
    return notes;
  }

  boolean isReferenced(Table table) {
    return !Iterables.isEmpty(scope.catalog().childrenOf(table.spec().name()));
  }

  void insert(Table table, Map<Integer, Expr> row) {
    wholeRow(table, row);
    for (int place : table.spec().followedColumns()) {
      scope.declare(TableExpressions.counterOf(table.spec(), table.spec().columns().get(place)));
      scope.advances(Frame.COUNTER_DRAWS);
    }
    table.spec().checks().forEach(check -> rules.check(table, check));
    table.spec().foreignKeys().forEach(key -> findParent(table, key, row));
  }

  void delete(Table table, Map<Integer, Expr> before) {
    follow(new Change(table, before, null, Map.of()));
  }

  void update(Table table, Map<Integer, Expr> before, Map<Integer, Expr> assigned) {
    Map<Integer, Expr> after = new HashMap<>(before);
    after.putAll(assigned);
    follow(new Change(table, before, List.copyOf(assigned.keySet()), after));
  }

  /** Declares a search for rows. */
  void search(Lookup lookup, Map<Integer, Expr> known) {
    Table table = lookup.table();
    IndexSpec index = table.describe(lookup.index());
    notes.add(
        index == null || !lookup.fixes(lookup.index().column(0))
            ? "scan " + table.spec().name()
            : "search %s by index %s (%s)"
                .formatted(table.spec().name(), index.name(), String.join(", ", index.columns())));
    // Another index may lead past rows that share only its own columns with those wanted.
    Map<Integer, Expr> common = Maps.filterKeys(known, lookup::fixes);
    scope.declare(Access.rows(table, lookup.columnSet(), 0, prefix(table.primary(), common)));
  }

  private void follow(Change first) {
    followed.clear();
    for (Change change = first; change != null; change = changes.poll()) {
      Table table = change.table;
      if (change.columns == null) {
        wholeRow(table, change.before);
        for (Reference reference : Reference.to(scope.catalog(), table.spec().name())) {
          act(new Action(reference, true), change.before);
        }
      } else {
        int[] onUpdate = rules.onUpdate(table);
        Map<Integer, Expr> after =
            Maps.filterKeys(change.after, column -> !Ints.contains(onUpdate, column));
        change(table, change.before, Ints.concat(Ints.toArray(change.columns), onUpdate), after);
      }
    }
  }

  private void change(
      Table table, Map<Integer, Expr> before, int[] columns, Map<Integer, Expr> after) {
    long reads = Columns.setOf(columns);
    boolean changesUniqueKey = false;
    for (Index index : table.indexes()) {
      if (Columns.overlap(index.columns(), columns)) {
        reads |= Columns.setOf(index.columns());
        changesUniqueKey |= index.isUnique();
        entries(table, index, before);
        entries(table, index, after);
      }
    }
    for (TableSpec.Check check : table.spec().checks()) {
      if (Columns.overlap(table.spec().indexesOf(check.columns()), columns)) {
        reads |= Columns.setOf(rules.check(table, check));
      }
    }
    if (Columns.overlap(table.primary().columns(), columns)) {
      wholeRow(table, before);
      wholeRow(table, after);
    } else {
      scope.declare(
          Access.rows(table, reads, Columns.setOf(columns), prefix(table.primary(), before)));
    }
    for (ForeignKey key : table.spec().foreignKeys()) {
      if (Columns.overlap(table.spec().indexesOf(key.columns()), columns)) {
        findParent(table, key, after);
      }
    }
    if (changesUniqueKey) {
      for (Reference reference : Reference.to(scope.catalog(), table.spec().name())) {
        if (Columns.overlap(reference.parentColumns(), columns)) {
          act(new Action(reference, false), before);
        }
      }
    }
  }

  private void act(Action action, Map<Integer, Expr> parentBefore) {
    Boolean widest = followed.get(action);
    if (widest != null && widest) {
      return;
    }
    Reference reference = action.reference;
    Map<Integer, Expr> known = widest == null ? reference.toChildKey(parentBefore) : Map.of();
    followed.put(action, known.isEmpty());

    ForeignKey.Action kind =
        action.onDelete ? reference.key().onDelete() : reference.key().onUpdate();
    notes.add(
        "Foreign key %s of %s: ON %s %s"
            .formatted(
                reference.key().name(),
                reference.child().spec().name(),
                action.onDelete ? "DELETE" : "UPDATE",
                kind.sql()));
    search(rules.children(reference), known);
    if (!kind.refuses()) {
      // Several actions may meet in one row, so nothing is known of what it becomes.
      boolean deletes = action.onDelete && kind == ForeignKey.Action.CASCADE;
      changes.add(
          new Change(
              reference.child(),
              known,
              deletes ? null : Ints.asList(reference.childColumns()),
              Map.of()));
    }
  }

  private void findParent(Table child, ForeignKey key, Map<Integer, Expr> row) {
    Reference reference = Reference.of(scope.catalog(), child, key);
    Table parent = reference.parent();
    Index index = rules.parent(reference).index();
    List<Expr> prefix = prefix(index, reference.toParent(row));
    scope.declare(
        index.isPrimary()
            ? Access.rows(parent, 0, 0, prefix)
            : Access.entries(parent, index, false, prefix));
    notes.add("Foreign key %s: find the parent in %s".formatted(key.name(), key.parent()));
  }

  private void wholeRow(Table table, Map<Integer, Expr> row) {
    scope.declare(
        Access.rows(
            table, AccessGuard.WHOLE_ROW, AccessGuard.WHOLE_ROW, prefix(table.primary(), row)));
    table.indexes().forEach(index -> entries(table, index, row));
  }

  private void entries(Table table, Index index, Map<Integer, Expr> row) {
    if (index.isUnique() && !index.isPrimary()) {
      scope.declare(Access.entries(table, index, true, prefix(index, row)));
    }
  }

  private static List<Expr> prefix(Index index, Map<Integer, Expr> known) {
    return Arrays.stream(index.columns())
        .boxed()
        .takeWhile(known::containsKey)
        .map(known::get)
        .toList();
  }

  /** An update of these columns, or a delete if there are none. */
  private record Change(
      Table table,
      Map<Integer, Expr> before,
      @Nullable List<Integer> columns,
      Map<Integer, Expr> after) {}

  private record Action(Reference reference, boolean onDelete) {}
}
