package io.dgcc.planner.write;

import com.google.common.collect.Iterables;
import com.google.common.graph.Traverser;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.write.Columns;
import io.dgcc.engine.write.Firings;
import io.dgcc.engine.write.Trigger;
import io.dgcc.engine.write.Write;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the triggers that a change fires, and tells each what is known of its rows. */
final class TriggerPlanner {
  /**
   * The kinds, besides integers, whose equal values are the same. Of others, a key does not tell
   * what a row holds.
   */
  private static final Set<TypeKind> TOLD_BY_KEY =
      EnumSet.of(
          TypeKind.BOOLEAN,
          TypeKind.DECIMAL,
          TypeKind.VARCHAR,
          TypeKind.VARBINARY,
          TypeKind.DATE,
          TypeKind.TIME,
          TypeKind.TIMESTAMP,
          TypeKind.UUID);

  private final Scope scope;
  private final RulePlanner rules;
  private final TriggerCalls calls;
  private final Set<TriggerSpec> added = new HashSet<>();
  private final Set<String> notes;
  private @Nullable Firings firings;

  TriggerPlanner(Scope scope, RulePlanner rules, TriggerCalls calls, Set<String> notes) {
    this.scope = scope;
    this.rules = rules;
    this.calls = calls;
    this.notes = notes;
  }

  /** The statement, followed by the AFTER triggers that it makes due. */
  Write around(Write statement) {
    return firings == null ? statement : firings.around(statement);
  }

  /** Whether a trigger on this event runs before a table's rows change. */
  boolean precedes(Table table, TriggerSpec.Event event) {
    return scope.catalog().triggersOn(table.spec().name()).stream()
        .anyMatch(spec -> spec.before() && spec.event() == event);
  }

  /**
   * Plans the triggers of one moment, in their order.
   *
   * @param named the columns that an update sets
   * @param newRow loses the columns that a trigger may set
   */
  List<Trigger> fire(
      Table table,
      boolean before,
      TriggerSpec.Event event,
      int[] named,
      Map<Integer, Expr> oldRow,
      Map<Integer, Expr> newRow) {
    List<Trigger> fired = new ArrayList<>();
    for (TriggerSpec spec : scope.catalog().triggersOn(table.spec().name())) {
      if (spec.before() == before
          && spec.event() == event
          && (spec.columns().isEmpty()
              || Columns.overlap(table.spec().indexesOf(spec.columns()), named))) {
        Map<Integer, Expr> arguments = new HashMap<>();
        putRow(arguments, table, oldRow, 0);
        if (event != TriggerSpec.Event.UPDATE || !isInCycle(table)) {
          putRow(arguments, table, newRow, table.spec().columns().size());
        }
        Trigger trigger = calls.fire(spec, arguments);
        if (added.add(spec)) {
          firings = firings != null ? firings : new Firings(scope.allocateValues(1));
          rules.of(table).add(trigger, firings);
          notes.add(
              "Trigger %s of %s: %s %s"
                  .formatted(spec.name().name(), spec.table(), before ? "BEFORE" : "AFTER", event));
        }
        Arrays.stream(trigger.columnsAssigned()).forEach(newRow::remove);
        fired.add(trigger);
      }
    }
    return fired;
  }

  private static void putRow(
      Map<Integer, Expr> arguments, Table table, Map<Integer, Expr> row, int first) {
    exact(table, row).forEach((column, value) -> arguments.put(first + column, value));
  }

  /** Those of a row's values that are the very ones that it holds, and not only equal to them. */
  static Map<Integer, Expr> exact(Table table, Map<Integer, Expr> row) {
    Map<Integer, Expr> exact = new HashMap<>();
    for (int place = 0; place < table.spec().columns().size(); place++) {
      Column column = table.spec().columns().get(place);
      Expr value = row.get(place);
      if (value != null
          && !column.isComputed()
          && (column.type().kind().isInteger() || TOLD_BY_KEY.contains(column.type().kind()))) {
        exact.put(place, Casts.assign(value, column.type(), column.name()));
      }
    }
    return exact;
  }

  /**
   * Whether the actions of foreign keys may come back to a row that the statement sets, and change
   * it further.
   */
  private boolean isInCycle(Table table) {
    Traverser<Table> actions = Traverser.forGraph(this::followers);
    return Iterables.contains(actions.breadthFirst(followers(table)), table);
  }

  private List<Table> followers(Table parent) {
    return Reference.enforcedTo(scope.catalog(), parent.spec().name()).stream()
        .filter(
            reference ->
                !reference.key().onUpdate().refuses() || !reference.key().onDelete().refuses())
        .map(Reference::child)
        .toList();
  }
}
