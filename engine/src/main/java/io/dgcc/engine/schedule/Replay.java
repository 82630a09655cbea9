package io.dgcc.engine.schedule;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallNumbers;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.journal.Entry;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.program.Action;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.program.Program;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Redo;
import io.dgcc.storage.table.RowChange;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Turns the log's entries back into calls, and runs them through the engine. */
final class Replay {
  private Replay() {}

  static void run(List<Entry> entries, Function<Origin, Plan> plans, Session session) {
    Scheduler scheduler = session.scheduler();
    Map<Origin, Plan> planned = new HashMap<>();
    List<Call> calls = new ArrayList<>(entries.size());
    for (Entry entry : entries) {
      Call call;
      if (entry instanceof Entry.Command command) {
        scheduler.numbers.skip(command.number());
        call = Call.replaying(planned.computeIfAbsent(command.origin(), plans), command);
      } else {
        call = new Call(redo(((Entry.Changes) entry).rows(), scheduler.numbers), new Object[0]);
      }

      session.submit(call, null);
      calls.add(call);
    }
    // Waiting for the last first takes one wake-up, and leaves nothing running if another failed.
    DbException first = null;
    for (Call call : Lists.reverse(calls)) {
      try {
        call.await();
      } catch (DbException failure) {
        first = failure;
      }
    }
    if (first != null) {
      throw first;
    }
  }

  private static Plan redo(List<RowChange> changes, CallNumbers numbers) {
    return (catalog, arguments, zone) -> {
      Action body =
          frame -> {
            Redo.apply(changes, catalog, frame.rows());
            changes.forEach(change -> skipRowId(change, catalog, numbers));
            return Action.NEXT;
          };
      Program program =
          new Program(
              Program.Kind.UPDATE,
              catalog,
              null,
              ImmutableList.of(),
              ImmutableList.of(),
              Frame.HIDDEN_VALUES,
              0,
              Program.Traits.WRITES,
              body,
              null);
      return new Plan.Resolved(program, arguments);
    };
  }

  private static void skipRowId(RowChange change, Catalog catalog, CallNumbers numbers) {
    if (change instanceof RowChange.Insert insert) {
      TableSpec table = requireNonNull(catalog.tables().get(insert.table())).spec();
      if (table.primaryKey() == null) {
        numbers.skip((Long) requireNonNull(insert.row()[table.columns().size()]));
      }
    }
  }
}
