package io.dgcc.server.postgres;

import io.dgcc.server.backend.Backend;
import io.dgcc.server.backend.Portal;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.format.Formats;
import io.dgcc.server.message.PgState;
import io.dgcc.server.operation.Operations;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A simple query: statements that run until one fails, and are one transaction unless they say
 * otherwise.
 */
final class Script implements Step {
  private static final Object[] NO_ARGUMENTS = {};

  private final Backend backend;
  private final List<PgStatement> statements;
  private int checked;
  private int begun;
  private @Nullable Execution running;

  Script(Backend backend, List<PgStatement> statements) {
    this.backend = backend;
    this.statements = statements;
  }

  @Override
  public boolean run() {
    for (; statements.size() > 1 && checked < statements.size(); checked++) {
      backend.step();
      checkSyntax(statements.get(checked));
    }
    while (running == null || running.run()) {
      running = null;
      if (begun == statements.size()) {
        return true;
      } else if (!backend.outbox.hasRoom()) {
        return false;
      }
      backend.step();
      running = execution(statements.get(begun));
      begun++;
    }
    return false;
  }

  /** As in PostgreSQL, nothing runs if anything cannot be read. */
  private void checkSyntax(PgStatement statement) {
    backend.current = statement;
    try {
      Operations.of(statement, List.of(), backend);
    } catch (DbException failure) {
      if (failure.is(SqlState.SYNTAX_ERROR)) {
        throw failure;
      }
    }
  }

  private Execution execution(PgStatement statement) {
    backend.current = statement;
    backend.block.checkUsable(statement);
    if (backend.runner.isCancelled()) {
      throw SqlState.CANCELLED.error("The statement was cancelled");
    } else if (statement.parameterCount() > 0 && !statement.word(0).equals("PREPARE")) {
      throw PgState.NO_SUCH_PARAMETER.error(
          "A simple query has no parameter $" + statement.parameterCount());
    }
    Portal portal =
        new Portal(
            new Portal.Request(
                statement, null, Operations.of(statement, List.of(), backend), NO_ARGUMENTS),
            Formats.TEXT,
            0);
    backend.names.add("", portal);
    return new Execution(backend, portal, Long.MAX_VALUE, statements.size() == 1);
  }
}
