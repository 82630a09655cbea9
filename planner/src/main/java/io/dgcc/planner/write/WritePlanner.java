package io.dgcc.planner.write;

import io.dgcc.engine.write.Delta;
import org.jspecify.annotations.Nullable;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.dgcc.engine.write.Write;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import java.util.function.Function;
import org.apache.calcite.sql.SqlIdentifier;

/** Plans the statements that change rows. */
public final class WritePlanner {
  private WritePlanner() {}

  /** Plans an INSERT, UPDATE, DELETE or MERGE, and declares all that it touches to the scope. */
  public static PlannedWrite plan(Dml statement, Scope scope) {
return plan(statement, scope, null);
}

static PlannedWrite plan(Dml statement, Scope scope, @Nullable Delta delta) {
    try {
      if (statement instanceof Dml.Insert insert) {
        return plan(
            "Insert into",
            insert.table(),
            scope,
            delta,
            target -> new InsertPlanner(target, insert.source()).plan());
      } else if (statement instanceof Dml.Update update) {
        return plan(
            "Update",
            update.target().table(),
            scope,
            delta,
            target -> new SearchedPlanner(target).update(update));
      } else if (statement instanceof Dml.Delete delete) {
        return plan(
            "Delete from",
            delete.target().table(),
            scope,
            delta,
            target -> new SearchedPlanner(target).delete(delete));
      } else if (statement instanceof Dml.Merge merge) {
        return plan(
            "Merge into",
            merge.target().table(),
            scope,
            delta,
            target -> new SearchedPlanner(target).merge(merge));
      } else if (statement instanceof Dml.MergeKey merge) {
        return plan(
            "Merge by key into",
            merge.table(),
            scope,
            delta,
            target -> new UpsertPlanner(target, merge).plan());
      }
    } catch (DbException failure) {
      throw SqlText.at(statement.pos(), failure);
    }
    throw new IllegalArgumentException("Not a write: " + statement.getClass());
  }

  private static PlannedWrite plan(
      String verb, SqlIdentifier name, Scope scope, @Nullable Delta delta, Function<Target, Write> planner) {
    Target target = new Target(Names.table(name, scope.catalog(), scope.schema()), scope, delta != null);
Write write = planner.apply(target);
if (delta != null) {
  target.rules.of(target.table).reportTo(delta);
  write = delta.around(write);
}
    target.scope.close();
    ImmutableList.Builder<String> lines = ImmutableList.builder();
    lines.add(verb + " " + target.table.spec().name());
    Iterables.concat(target.queries.explain(), target.effects.notes())
        .forEach(line -> lines.add("  " + line));
    return new PlannedWrite(write, target.table, lines.build());
  }
}
