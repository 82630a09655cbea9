package io.dgcc.server.operation;

import io.dgcc.parser.ast.Control;
import io.dgcc.server.backend.Backend;
import io.dgcc.server.backend.Block;
import io.dgcc.server.backend.Operation;
import io.dgcc.server.backend.Result;
import io.dgcc.server.backend.Task;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.message.PgState;
import io.dgcc.storage.error.DbException;
import org.jspecify.annotations.Nullable;

/** BEGIN, COMMIT and their kin. */
final class TransactionStatements {
  private TransactionStatements() {}

  /** Null if the statement is not about the transaction. */
  static @Nullable Operation of(Control control, PgStatement text, Backend backend) {
    Block block = backend.block;
    if (control instanceof Control.Begin begin) {
      return Operations.doing(Tags.of(text), () -> block.begin(begin.modes()));
    } else if (control instanceof Control.Commit) {
      return new End(block, true);
    } else if (control instanceof Control.Rollback rollback) {
      String savepoint = rollback.savepoint();
      return savepoint == null
          ? new End(block, false)
          : Operations.doing("ROLLBACK", () -> block.rollbackTo(savepoint));
    } else if (control instanceof Control.Savepoint savepoint) {
      return Operations.doing("SAVEPOINT", () -> block.savepoint(savepoint.name()));
    } else if (control instanceof Control.Release release) {
      return Operations.doing("RELEASE", () -> block.releaseSavepoint(release.savepoint()));
    } else if (control instanceof Control.SetTransaction set) {
      return (arguments, alone) -> setModes(set, alone, backend);
    } else if (control instanceof Control.SetAutoCommit) {
      throw DbException.unsupported("SET AUTOCOMMIT on PostgreSQL's protocol, in place of BEGIN,");
    }
    return null;
  }

  private static Task setModes(Control.SetTransaction set, boolean alone, Backend backend) {
    if (set.session()) {
      backend.settings.setDefaults(set.modes());
    } else if (alone && !backend.block.isEntered()) {
      backend.warn(PgState.NO_TRANSACTION, "SET TRANSACTION does nothing outside a transaction");
    } else {
      backend.block.enter();
      backend.settings.override(set.modes());
    }
    return Task.done(Result.of("SET"));
  }

  private record End(Block block, boolean commit) implements Operation {
    @Override
    public Task begin(@Nullable Object[] arguments, boolean alone) {
      Result result = Result.of(block.endAsAsked(commit));
      return () -> block.settle() ? result : null;
    }

    /** Its transaction's calls in flight have ended, and only wait for the log. */
    @Override
    public boolean mayFollow() {
      return block.isEntered();
    }
  }
}
