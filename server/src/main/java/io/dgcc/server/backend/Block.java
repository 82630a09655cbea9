package io.dgcc.server.backend;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallState;
import io.dgcc.engine.call.Haste;
import io.dgcc.parser.ast.Control;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.message.PgState;
import io.dgcc.session.Transactions;
import io.dgcc.storage.error.DbException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * A connection's transaction, as PostgreSQL has it. Nothing waits for a commit or a rollback: it is
 * begun, and nothing else happens on the connection until it has {@link #settle}d.
 */
public final class Block {
  private static final Set<String> EXITS = Set.of("COMMIT", "END", "ROLLBACK", "ABORT");

  private enum State {
    /** A statement that is alone before a Sync commits by itself. */
    NONE('I'),
    /** Several statements come before a Sync, which commits them. */
    IMPLICIT('I'),
    OPEN('T'),
    FAILED('E');

    final char status;

    State(char status) {
      this.status = status;
    }
  }

  private final Backend backend;
  private final Transactions transactions;
  private State state = State.NONE;
  private final List<String> savepoints = new ArrayList<>();
  private boolean committedByDdl;

  // The end that is under way, if any.
  private boolean ending;
  private boolean commits;
  private @Nullable Call end;

  Block(Backend backend) {
    this.backend = backend;
    transactions = backend.client.transactions();
  }

  /** What ReadyForQuery says. */
  public char status() {
    return state.status;
  }

  /** Whether statements belong to a transaction, with or without a BEGIN. */
  public boolean isEntered() {
    return state != State.NONE;
  }

  /** Throws if the transaction has failed, unless the statement may end that. */
  public void checkUsable(@Nullable PgStatement statement) {
    if (state == State.FAILED && (statement == null || !EXITS.contains(statement.word(0)))) {
      throw PgState.FAILED_TRANSACTION.error(
          "The transaction has failed, and takes nothing but a ROLLBACK");
    }
  }

  /** Begins the implicit transaction, unless one is open. */
  public void enter() {
    if (state == State.NONE) {
      state = State.IMPLICIT;
      start();
    }
  }

  private void start() {
    backend.runner.control(
        new Control.Begin(SqlParserPos.ZERO, backend.settings.modes()), new Object[0]);
  }

  public void begin(Control.Modes modes) {
    if (state == State.OPEN) {
      backend.warn(PgState.IN_TRANSACTION, "A transaction is open already");
    }
    enter();
    state = State.OPEN;
    backend.settings.override(modes);
  }

  /** Carries out COMMIT or ROLLBACK, and returns its tag. */
  public String endAsAsked(boolean commit) {
    boolean keep = commit && state != State.FAILED;
    if (state.status == 'I') {
      backend.warn(PgState.NO_TRANSACTION, "No transaction is open");
    }
    end(keep);
    return keep ? "COMMIT" : "ROLLBACK";
  }

  /** Commits what has come since the last Sync, unless a BEGIN has. */
  public void sync() {
    if (state == State.IMPLICIT) {
      end(true);
    } else if (state == State.NONE) {
      backend.endTransaction(true);
    }
  }

  /**
   * Follows an error. Keys are let go at once, unless a savepoint may bring the transaction back.
   */
  public void fail() {
    if (state.status == 'I') {
      end(false);
    } else if (state == State.OPEN) {
      state = State.FAILED;
      if (savepoints.isEmpty()) {
        release(false);
      }
    }
  }

  private void end(boolean commit) {
    if (!commit) {
      warnOfDdl();
    }
    state = State.NONE;
    committedByDdl = false;
    release(commit);
  }

  private void warnOfDdl() {
    if (committedByDdl) {
      backend.warn(
          PgState.WARNING,
          "DDL commits, so the last DDL statement of this transaction and all before it are not rolled back");
    }
  }

  private void release(boolean commit) {
    savepoints.clear();
    ending = true;
    commits = commit;
    end = backend.client.session().startEnd(commit, backend.wake);
  }

  /** Returns false while an end is under way, and throws the failure of a commit. */
  public boolean settle() {
    if (!ending) {
      return true;
    } else if (end != null && end.state() != CallState.ANSWERED) {
      return false;
    }
    DbException failure = end != null && commits ? end.failure() : null;
    try {
      if (commits && failure == null) {
        transactions.commit();
      } else {
        transactions.rollback();
      }
    } catch (DbException ofTemporaryTables) {
      failure = ofTemporaryTables;
    }
    ending = false;
    end = null;
    backend.endTransaction(commits && failure == null);
    if (failure != null) {
      throw failure;
    }
    return true;
  }

  public void savepoint(String name) {
    needBlock("SAVEPOINT");
    transactions.savepoint(name);
    savepoints.add(name);
  }

  public void releaseSavepoint(String name) {
    needBlock("RELEASE");
    backend.client.session().releaseSavepoint(name);
    savepoints.subList(Math.max(0, savepoints.lastIndexOf(name)), savepoints.size()).clear();
  }

  public void rollbackTo(String name) {
    needBlock("ROLLBACK TO");
    backend.client.session().rollbackTo(name);
    savepoints.subList(savepoints.lastIndexOf(name) + 1, savepoints.size()).clear();
    state = State.OPEN;
    warnOfDdl();
  }

  private void needBlock(String statement) {
    if (state.status == 'I') {
      throw PgState.NO_TRANSACTION.error(statement + " needs a transaction; send BEGIN first");
    }
    Haste.check();
  }

  /**
   * Follows DDL or a script, which may have ended the transaction or begun one. The client's goes
   * on.
   */
  public void resume(boolean committed) {
    if (state == State.NONE) {
      state = transactions.autoCommit() ? State.NONE : State.OPEN;
    } else if (committed) {
      committedByDdl = true;
      start();
      savepoints.forEach(transactions::savepoint);
    }
  }
}
