package io.dgcc.planner.write;

import com.google.common.collect.Maps;
import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.write.Columns;
import io.dgcc.engine.write.ComputedColumn;
import io.dgcc.engine.write.Lookup;
import io.dgcc.engine.write.Trigger;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.TriggerSpec;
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
 * Follows what a statement does to its table through indexes, constraints, computed columns,
 * triggers and the actions of foreign keys, compiling each rule on the way and declaring each
 * conflict key.
 *
 * <p>What is known of the rows is a map from some of their columns to expressions. A key's prefix
 * is as long as that map has its leading columns.
 */
final class Effects {
  private static final int[] NO_COLUMNS = {};

  private final Scope scope;
  private final RulePlanner rules;

  private final Queue<Change> changes = new ArrayDeque<>();

  /** The actions followed so far, and whether with nothing known, which covers every later case. */
  private final Map<Action, Boolean> followed = new HashMap<>();

  private final Set<String> notes = new LinkedHashSet<>();

  final TriggerPlanner triggers;

  /** The columns of each table that the statement reports of the rows that it changes. */
  private final Map<Table, Long> reported = new HashMap<>();

  private boolean firesTriggers = true;

  Effects(Scope scope, RulePlanner rules, TriggerCalls calls) {
    this.triggers = new TriggerPlanner(scope, rules, calls, notes);
    this.scope = scope;
    this.rules = rules;
  }

  /** The constraints that were met, one a line, for EXPLAIN. */
  Set<String> notes() {
    return notes;
  }

  boolean isReferenced(Table table) {
    return !referencesTo(table).isEmpty();
  }

  private List<Reference> referencesTo(Table table) {
    return Reference.enforcedTo(scope.catalog(), table.spec().name());
  }

  void report(Table table, long columns) {
    reported.put(table, columns);
  }

  void fireNoTriggers() {
    firesTriggers = false;
  }

  /** Declares an insert, and returns what is known of the row that is stored. */
  Map<Integer, Expr> insert(Table table, Map<Integer, Expr> given) {
    Map<Integer, Expr> row = new HashMap<>(given);
    triggers.fire(table, true, TriggerSpec.Event.INSERT, NO_COLUMNS, Map.of(), row);
    rules
        .computed(table)
        .forEach(
            (column, computed) ->
                row.compute(
                    column, (same, old) -> computed.over(TriggerPlanner.exact(table, row))));
    wholeRow(table, row);
    for (int place : table.spec().followedColumns()) {
      scope.declare(TableExpressions.counterOf(table.spec(), table.spec().columns().get(place)));
      scope.advances(Frame.COUNTER_DRAWS);
    }
    table.spec().allChecks().forEach(check -> rules.check(table, check));
    table.spec().foreignKeys().forEach(key -> findParent(table, key, row));
    triggers.fire(table, false, TriggerSpec.Event.INSERT, NO_COLUMNS, Map.of(), row);
    return row;
  }

  void delete(Table table, Map<Integer, Expr> before) {
    follow(new Change(table, before, null, Map.of()));
  }

  void update(Table table, Map<Integer, Expr> before, Map<Integer, Expr> assigned) {
    Map<Integer, Expr> after = new HashMap<>(before);
    after.putAll(assigned);
    follow(new Change(table, before, List.copyOf(assigned.keySet()), after));
  }

  /** Declares a read of some columns of the rows. */
  void read(Table table, long columns, Map<Integer, Expr> known) {
    scope.declare(Access.rows(table, columns, 0, prefix(table.primary(), known)));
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
    read(table, lookup.columnSet(), Maps.filterKeys(known, lookup::fixes));
  }

  private void follow(Change first) {
    followed.clear();
    for (Change change = first; change != null; change = changes.poll()) {
      Table table = change.table;
      if (change.columns == null) {
        deleted(table, change.before);
      } else {
        updated(table, change.before, Ints.toArray(change.columns), new HashMap<>(change.after));
      }
    }
  }

  private void deleted(Table table, Map<Integer, Expr> before) {
    wholeRow(table, before);
    if (firesTriggers) {
      triggers.fire(table, true, TriggerSpec.Event.DELETE, NO_COLUMNS, before, new HashMap<>());
      triggers.fire(table, false, TriggerSpec.Event.DELETE, NO_COLUMNS, before, new HashMap<>());
    }
    referencesTo(table).forEach(reference -> act(new Action(reference, true), before));
  }

  /** Adds what the table itself changes to the columns that are named. */
  private void updated(
      Table table, Map<Integer, Expr> before, int[] named, Map<Integer, Expr> after) {
    int[] onUpdate = rules.onUpdate(table);
    Arrays.stream(onUpdate).forEach(after::remove);
    Set<Integer> columns = new LinkedHashSet<>(Ints.asList(Ints.concat(named, onUpdate)));
    long reads = reported.getOrDefault(table, 0L);
    for (Trigger trigger : fireOnUpdate(table, true, named, before, after)) {
      columns.addAll(Ints.asList(trigger.columnsAssigned()));
      reads |= Columns.setOf(trigger.columnsUsed());
    }
    for (Map.Entry<Integer, ComputedColumn> entry : rules.computed(table).entrySet()) {
      ComputedColumn computed = entry.getValue();
      if (computed.follows(columns::contains)) {
        columns.add(entry.getKey());
        after.compute(
            entry.getKey(), (same, old) -> computed.over(TriggerPlanner.exact(table, after)));
        reads |= Columns.setOf(computed.sources());
      }
    }
    for (Trigger trigger : fireOnUpdate(table, false, named, before, after)) {
      reads |= Columns.setOf(trigger.columnsUsed());
    }
    change(table, before, Ints.toArray(columns), after, reads);
  }

  private List<Trigger> fireOnUpdate(
      Table table,
      boolean early,
      int[] named,
      Map<Integer, Expr> before,
      Map<Integer, Expr> after) {
    return firesTriggers
        ? triggers.fire(table, early, TriggerSpec.Event.UPDATE, named, before, after)
        : List.of();
  }

  private void change(
      Table table,
      Map<Integer, Expr> before,
      int[] columns,
      Map<Integer, Expr> after,
      long alsoRead) {
    long reads = Columns.setOf(columns) | alsoRead;
    boolean changesUniqueKey = false;
    for (Index index : table.indexes()) {
      if (Columns.overlap(index.columns(), columns)) {
        reads |= Columns.setOf(index.columns());
        changesUniqueKey |= index.isUnique();
        entries(table, index, before);
        entries(table, index, after);
      }
    }
    for (TableSpec.Check check : table.spec().allChecks()) {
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
      for (Reference reference : referencesTo(table)) {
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
    if (!scope.catalog().enforces(child.spec().name(), key)) {
      return;
    }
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
