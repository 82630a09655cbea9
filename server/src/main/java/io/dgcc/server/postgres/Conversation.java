package io.dgcc.server.postgres;

import io.dgcc.engine.call.Haste;
import io.dgcc.engine.program.Failures;
import io.dgcc.server.backend.Backend;
import io.dgcc.server.backend.Outbox;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.message.Fields;
import io.dgcc.server.message.Message;
import io.dgcc.server.message.PgState;
import io.dgcc.server.message.Replies;
import io.dgcc.server.report.Reports;
import io.dgcc.server.report.States;
import io.dgcc.storage.error.DbException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes one connection's messages in order. It never waits: it goes as far as it can, and is asked
 * to {@link #advance} again when a message, an answer or room to write has come.
 *
 * <p>Any part of the work may stop for {@link Haste} before it has an effect, and is then done
 * again on another thread. So a message leaves the inbox only when it has been dealt with.
 */
final class Conversation {
  /** A longer message is no work for an event loop. */
  private static final int QUICK_BYTES = 8 << 10;

  private enum Phase {
    /** The client has been told that the server is ready, and has sent nothing since. */
    IDLE,
    /** An extended query has had no Sync yet. */
    EXTENDED,
    /** The same after an error, when all but a Sync is dropped. */
    SKIPPING,
    /** A simple query is at work, or a Sync has come. The implicit transaction is yet to end. */
    SYNCING,
    /** ReadyForQuery is due, once that end has settled. */
    SYNCED,
    CLOSED
  }

  private final Backend backend;
  private final Outbox outbox;
  private final Extended extended;
  private Phase phase = Phase.SYNCED;
  private @Nullable Step step;
  private volatile boolean draining;

  Conversation(Backend backend) {
    this.backend = backend;
    outbox = backend.outbox;
    extended = new Extended(backend);
    backend.settings.report(outbox.back());
    outbox.back().begin('K').int32(backend.key.process()).int32(backend.key.secret()).end();
  }

  /** Has the connection close once it is idle. Any thread may ask. */
  void drain() {
    draining = true;
  }

  void advance() {
    backend.beginTurn();
    for (boolean more = true; more && phase != Phase.CLOSED; ) {
      try {
        backend.step();
        outbox.land();
        more = outbox.hasRoom() && proceed();
      } catch (Haste.NoTime late) {
        outbox.dropUnfinished();
        throw late;
      } catch (RuntimeException | Error thrown) {
        fail(Failures.of(thrown));
      }
    }
    outbox.flush();
  }

  /** Does the next thing, or returns false if that must wait. */
  private boolean proceed() {
    if (step != null) {
      step = step.run() ? null : step;
      return step == null;
    } else if (!backend.block.settle()) {
      return false;
    } else if (phase == Phase.SYNCING) {
      backend.block.sync();
      phase = Phase.SYNCED;
      return true;
    } else if (phase == Phase.SYNCED) {
      ready();
      return true;
    } else if (backend.client.isClosed()
        || (draining && phase == Phase.IDLE && !backend.block.isEntered())) {
      return end(
          PgState.SHUTDOWN.error(
              backend.client.isClosedByUser()
                  ? "The connection's user has been replaced"
                  : "The server is shutting down"));
    }
    Message message = backend.inbox.peek();
    return message != null && take(message);
  }

  private void ready() {
    Replies out = outbox.back();
    backend.settings.report(out);
    out.begin('Z').int8(backend.block.status()).end();
    outbox.demand();
    backend.current = null;
    backend.rest();
    phase = Phase.IDLE;
  }

  private boolean take(Message message) {
    char type = message.type();
    if (type == 'X' || type == Message.BROKEN) {
      Fields why = message.fields();
      return end(type == 'X' ? null : new DbException(why.string(), why.string(), null));
    } else if (message.body().length > QUICK_BYTES) {
      Haste.check();
    }
    boolean taken = true;
    try {
      taken = (phase == Phase.SKIPPING && type != 'S') || dispatch(type, message.fields());
    } catch (Haste.NoTime late) {
      taken = false;
      throw late;
    } finally {
      if (taken) {
        backend.inbox.remove();
      }
    }
    return taken;
  }

  private boolean dispatch(char type, Fields in) {
    backend.current = null;
    if ("PBDEC".indexOf(type) >= 0) {
      phase = Phase.EXTENDED;
    }
    switch (type) {
      case 'Q' -> query(in);
      case 'P' -> extended.parse(in);
      case 'B' -> extended.bind(in);
      case 'D' -> {
        return extended.describe(in);
      }
      case 'E' -> {
        backend.rest();
        step = extended.execute(in);
        return step != null;
      }
      case 'C' -> extended.close(in);
      case 'H' -> outbox.demand();
      case 'S' -> {
        phase = Phase.SYNCING;
        in.end();
      }
      case 'F' -> {
        phase = Phase.SYNCING;
        throw DbException.unsupported("The protocol's FunctionCall, which large objects use,");
      }
      // The rest of a COPY that has failed.
      default -> {}
    }
    return true;
  }

  private void query(Fields in) {
    phase = Phase.SYNCING;
    String sql = in.string();
    in.end();
    backend.rest();
    backend.names.closeStatement("");
    List<PgStatement> statements = PgStatement.split(sql);
    if (statements.isEmpty()) {
      outbox.back().empty('I');
    } else {
      step = new Script(backend, statements);
    }
  }

  private void fail(DbException failure) {
    outbox.dropUnfinished();
    Reports.error(failure, backend.current, backend.where, outbox.back());
    outbox.demand();
    backend.where = null;
    step = null;
    phase = phase == Phase.EXTENDED || phase == Phase.SKIPPING ? Phase.SKIPPING : Phase.SYNCED;
    backend.block.fail();
  }

  /** Closes the connection once its calls have been answered. */
  private boolean end(@Nullable DbException reason) {
    if (!outbox.hasFlights()) {
      if (reason != null) {
        outbox.front().fatal(States.of(reason), String.valueOf(reason.getMessage()));
      }
      phase = Phase.CLOSED;
      outbox.close();
    }
    return false;
  }
}
