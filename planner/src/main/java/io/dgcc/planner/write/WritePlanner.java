package io.dgcc.planner.write;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.ImmutableIntArray;
import io.dgcc.engine.write.Columns;
import io.dgcc.engine.write.Delta;
import io.dgcc.engine.write.Write;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.TriggerSpec;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Plans one statement that changes rows, and declares all that it touches to the scope. */
final class WritePlanner {
  private final Dml write;
  private final String verb;
  private final Target target;

  /** Makes a planner for a write, which may have a WITH before it. */
  WritePlanner(Dml statement, Scope scope, TriggerCalls triggers, boolean reportsRows) {
    write = statement.bare();
    Dml.Target written;
    if (write instanceof Dml.Insert insert) {
      verb = "Insert into";
      written = insert.target();
    } else if (write instanceof Dml.Update update) {
      verb = "Update";
      written = update.target();
    } else if (write instanceof Dml.Delete delete) {
      verb = "Delete from";
      written = delete.target();
    } else if (write instanceof Dml.Merge merge) {
      verb = "Merge into";
      written = merge.target();
    } else {
      Dml.MergeKey merge = (Dml.MergeKey) write;
      verb = merge.replaces() ? "Replace into" : "Merge into";
      written = new Dml.Target(merge.table(), null);
    }
    target = new Target(written, scope, triggers, reportsRows);
    Privileges.of(write, target)
        .forEach(
            privilege ->
                scope.standpoint().require(privilege, target.table.spec().name(), scope.catalog()));
    if (statement instanceof Dml.With with && with.tables() != null) {
      target.queries.define(with.tables());
    }
  }

  /** The columns that the write sees of its table. */
  ImmutableList<Column> columns() {
    return target.seenColumns();
  }

  /**
   * Has the write gather a version of its rows.
   *
   * @param shown those of the {@link #columns} that a row has
   * @param wanted tests the name of a column for whether its value is read
   */
  Delta report(Dml.Version version, List<Column> shown, Predicate<String> wanted) {
    if (version == Dml.Version.NEW
        && (target.effects.triggers.precedes(target.table, TriggerSpec.Event.INSERT)
            || target.effects.triggers.precedes(target.table, TriggerSpec.Event.UPDATE))) {
      throw DbException.unsupported("NEW TABLE of a table with a BEFORE trigger (use FINAL TABLE)");
    }
    List<String> names = Lists.transform(columns(), Column::name);
    int[] places =
        shown.stream()
            .map(Column::name)
            .mapToInt(name -> wanted.test(name) ? target.seenPlaces().get(names.indexOf(name)) : -1)
            .toArray();
    Delta delta =
        new Delta(
            target.scope.allocateValues(1),
            version == Dml.Version.OLD,
            version == Dml.Version.OLD || version == Dml.Version.RETURNED,
            ImmutableIntArray.copyOf(places));
    target.rules.of(target.table).reportTo(delta);
    target.effects.report(
        target.table, Columns.setOf(Arrays.stream(places).filter(place -> place >= 0).toArray()));
    return delta;
  }

  PlannedWrite plan(UnaryOperator<Write> around) {
    Write planned;
    if (write instanceof Dml.Insert insert) {
      planned = new InsertPlanner(target, insert.source()).plan(insert.conflict());
    } else if (write instanceof Dml.Update update) {
      planned = new SearchedPlanner(target).update(update);
    } else if (write instanceof Dml.Delete delete) {
      planned = new SearchedPlanner(target).delete(delete);
    } else if (write instanceof Dml.Merge merge) {
      planned = new SearchedPlanner(target).merge(merge);
    } else {
      planned = new UpsertPlanner(target, (Dml.MergeKey) write).plan();
    }
    target.scope.close();
    boolean insertsIdentity =
        target.table.spec().identityColumn() >= 0
            && !(write instanceof Dml.Update || write instanceof Dml.Delete);
    return new PlannedWrite(
        around.apply(target.effects.triggers.around(planned)), insertsIdentity, this::explain);
  }

  private List<String> explain() {
    ImmutableList.Builder<String> lines = ImmutableList.builder();
    lines.add(verb + " " + target.table.spec().name());
    Iterables.concat(target.queries.explain(), target.effects.notes())
        .forEach(line -> lines.add("  " + line));
    return lines.build();
  }
}
