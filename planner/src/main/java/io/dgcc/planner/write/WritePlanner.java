package io.dgcc.planner.write;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.dgcc.engine.write.Delta;
import io.dgcc.engine.write.Write;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** Plans the statements that change rows. */
public final class WritePlanner {
  private final Scope scope;
  private final @Nullable Delta delta;

  private WritePlanner(Scope scope, @Nullable Delta delta) {
    this.scope = scope;
    this.delta = delta;
  }

  /** Plans an INSERT, UPDATE, DELETE or MERGE, and declares all that it touches to the scope. */
  public static PlannedWrite plan(Dml statement, Scope scope) {
    return plan(statement, scope, null);
  }

  static PlannedWrite plan(Dml statement, Scope scope, @Nullable Delta delta) {
    try {
      return new WritePlanner(scope, delta).plan(statement);
    } catch (DbException failure) {
      throw SqlText.at(statement.pos(), failure);
    }
  }

  private PlannedWrite plan(Dml statement) {
    if (statement instanceof Dml.Insert insert) {
      return plan(
          "Insert into",
          insert.table(),
          target -> new InsertPlanner(target, insert.source()).plan());
    } else if (statement instanceof Dml.Update update) {
      return plan(
          "Update", update.target().table(), target -> new SearchedPlanner(target).update(update));
    } else if (statement instanceof Dml.Delete delete) {
      return plan(
          "Delete from",
          delete.target().table(),
          target -> new SearchedPlanner(target).delete(delete));
    } else if (statement instanceof Dml.Merge merge) {
      return plan(
          "Merge into", merge.target().table(), target -> new SearchedPlanner(target).merge(merge));
    } else if (statement instanceof Dml.MergeKey merge) {
      return plan("Merge into", merge.table(), target -> new UpsertPlanner(target, merge).plan());
    }
    throw new IllegalArgumentException("Not a write: " + statement.getClass());
  }

  private PlannedWrite plan(String verb, SqlIdentifier name, Function<Target, Write> planner) {
    Target target = new Target(name, scope, delta != null);
    Write write = planner.apply(target);
    if (delta != null) {
      target.rules.of(target.table).reportTo(delta);
      write = delta.around(write);
    }
    target.scope.close();
    return new PlannedWrite(write, target.table, () -> explain(verb, target));
  }

  private static List<String> explain(String verb, Target target) {
    ImmutableList.Builder<String> lines = ImmutableList.builder();
    lines.add(verb + " " + target.table.spec().name());
    Iterables.concat(target.queries.explain(), target.effects.notes())
        .forEach(line -> lines.add("  " + line));
    return lines.build();
  }
}
