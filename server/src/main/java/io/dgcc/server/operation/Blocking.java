package io.dgcc.server.operation;

import io.dgcc.engine.call.Haste;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ast.Control;
import io.dgcc.server.backend.Backend;
import io.dgcc.server.backend.Cursor;
import io.dgcc.server.backend.Operation;
import io.dgcc.server.backend.Result;
import io.dgcc.server.backend.Task;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.session.Command;
import io.dgcc.session.Transactions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** DDL, or a statement about the connection or the database, for which a thread waits. */
record Blocking(Command command, PgStatement text, Backend backend) implements Operation {
  @Override
  public boolean hasLateColumns() {
    return command.isQuery();
  }

  @Override
  public Task begin(@Nullable Object[] arguments, boolean alone) {
    Haste.check();
    Control control = command.control();
    Transactions transactions = backend.client.transactions();
    long ended = transactions.ended();
    boolean wasOpen = backend.client.session().inTransaction();
    if (!alone) {
      backend.block.enter();
    }
    Rows rows = null;
    try {
      if (control == null) {
        backend.runner.call(new Command(command.prepared(), arguments), false);
        backend.settings.searchAgain();
      } else {
        rows =
            backend.runner.control(
                control, text.parameterCount() == 0 ? command.arguments() : arguments);
      }
    } finally {
      backend.runner.notes().forEach(backend::notice);
      backend.runner.clearNotes();
      // DDL that fails has committed what came before it all the same.
      backend.block.resume(
          transactions.ended() != ended || (wasOpen && !backend.client.session().inTransaction()));
    }
    return Task.done(
        new Result(
            Tags.of(text),
            false,
            null,
            -1,
            rows == null ? List.of() : List.of(new Cursor(rows)),
            true));
  }
}
