package io.dgcc.engine.read;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.Caller;
import io.dgcc.engine.call.Haste;
import io.dgcc.engine.call.Supervisor;
import io.dgcc.engine.commit.Turn;
import io.dgcc.engine.program.Failures;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.Table;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs one connection's reads, one at a time. A statement has a snapshot of its own, or else the
 * one that its read-only transaction keeps.
 */
public final class Reader implements Supervisor {
  /** A result of no more rows is not worth a thread, however few are fetched at once. */
  private static final int MOST_UNSTREAMED_ROWS = 500;

  private final Reads reads;
  private final Caller caller;
  private final int lane;
  private final Reading reading;
  private final Set<RowStream> streams = ConcurrentHashMap.newKeySet(1);

  /** The tables that were read from the snapshot, while it is kept. */
  private @Nullable Set<Table> keptTables;

  private boolean unloggedDraws;

  public Reader(Reads reads, Caller caller) {
    this.reads = reads;
    this.caller = caller;
    this.lane = Turn.laneOf(caller.id());
    this.reading = new Reading(reads, caller.id());
  }

  /** The snapshot that a read-only transaction keeps, if it has taken one. */
  public @Nullable Reading kept() {
    return keptTables == null ? null : reading;
  }

  public Set<Table> keptTables() {
    return keptTables == null ? Set.of() : keptTables;
  }

  /** Has reads wait for the log while the transaction's rows may hold values that it lacks. */
  public void maySeeUnloggedDraws(boolean may) {
    unloggedDraws = may;
  }

  /** Ends a read-only transaction. */
  public void release() {
    if (keptTables != null) {
      keptTables = null;
      reading.view.noteTablesIn(null);
      reading.close();
    }
  }

  /**
   * Runs a call, and answers it. Returns false, and does neither, if its program needs more than a
   * snapshot.
   *
   * @param keeps whether the snapshot stays for later calls, until {@link #release}
   * @param clockMicros the clock of the call's transaction, which may be unread
   */
  public boolean run(Call call, boolean keeps, @Nullable OwnWrites own, long clockMicros) {
    boolean counts = unloggedDraws;
    if (call.isHurried() && caller.isPipelining()) {
      throw new Haste.NoTime();
    }
    try {
      call.checkWanted();
      enter(keeps, own);
      call.resolve(reading.catalog());
      call.checkMayWrite();
      Program.Traits traits = call.program().traits();
      if (traits.takesKeys()) {
        return false;
      }
      counts |= traits.counts();
      if (counts) {
        call.needTime();
      }
      call.runBeside(this, clockMicros);
      if (call.options().fetchSize() > 0
          && call.program().kind() == Program.Kind.QUERY
          && own == null
          && !counts) {
        runOrStream(call);
      } else {
        reading.run(call);
      }
    } catch (Haste.NoTime late) {
      call.reset();
      throw late;
    } catch (RuntimeException | Error thrown) {
      call.fail(Failures.of(thrown));
    } finally {
      leave();
    }
    call.end(reads.statistics.endedBeside(call));
    answer(call, counts);
    return true;
  }

  private void enter(boolean keeps, @Nullable OwnWrites own) {
    if (caller.isPipelining() && reads.committer.isDurable()) {
      reads.committer.awaitAnswers(lane);
    }
    if (keptTables != null) {
      reading.pin.resume();
      return;
    }
    caller.awaitCurrent();
    reading.open(own);
    if (keeps) {
      keptTables = ConcurrentHashMap.newKeySet();
      reading.view.noteTablesIn(keptTables);
      reading.lasts();
    }
  }

  private void leave() {
    if (keptTables == null) {
      reading.close();
    } else {
      reading.pin.rest();
    }
  }

  /** A value that a counter gave must be in the log before anyone sees it. */
  private void answer(Call call, boolean counted) {
    if (!counted) {
      reads.committer.answerNow(call);
      return;
    }
    unloggedDraws = false;
    reads.turn.share(lane);
    try {
      reads.committer.answerWhenDurable(call);
    } catch (RuntimeException | Error failure) {
      reads.committer.stop(failure, List.of(call));
    } finally {
      reads.turn.unshare(lane);
    }
  }

  /**
   * Reads a small result here. A large one starts again on a thread that can wait for each fetch.
   */
  private void runOrStream(Call call) {
    long wanted = call.maxRows();
    long most = Math.max(call.options().fetchSize(), MOST_UNSTREAMED_ROWS);
    call.maxRows(Math.min(wanted, most + 1));
    try {
      reading.run(call);
      if (call.results().get(0).rows().size() <= most) {
        return;
      }
    } catch (DbException failure) {
      if (!failure.is(SqlState.MEMORY_LIMIT)) {
        throw failure;
      }
    } finally {
      call.maxRows(wanted);
    }
    call.needTime();
    Reading beside = new Reading(reads, caller.id());
    beside.openBeside(reading);
    RowStream stream = new RowStream(reads, beside, call, wanted, streams);
    call.stream(new Rows(call.program().columns(), stream.start(), stream));
  }

  /** A snapshot for the caller to read whole tables from, and then close. */
  public Reading lend(@Nullable OwnWrites own) {
    if (unloggedDraws) {
      reads.committer.awaitAnswers(lane);
    }
    Reading lent = new Reading(reads, caller.id());
    try {
      enter(false, null);
      if (keptTables == null) {
        lent.open(own);
      } else {
        lent.openBeside(reading);
      }
    } finally {
      leave();
    }
    lent.lasts();
    lent.pin.rest();
    return lent;
  }

  @Override
  public void check(long moreNanos) {
    if (moreNanos > 0) {
      reading.lasts();
    }
    reading.pin.check();
  }

  @Override
  public long use(Sequence counter, ToLongFunction<Sequence> action, boolean takes) {
    reads.turn.share(lane);
    try {
      return reads.committer.useBeside(counter, action);
    } finally {
      reads.turn.unshare(lane);
    }
  }

  /** Fails the connection's streams. */
  public void stopStreams(DbException reason) {
    streams.forEach(stream -> stream.stop(reason));
  }

  /** Ends the connection's streams. Any thread may ask. */
  public void closeStreams() {
    streams.forEach(RowStream::close);
  }
}
