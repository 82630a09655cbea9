package io.dgcc.server.postgres;

import static java.util.Objects.requireNonNull;

import com.google.common.math.LongMath;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.Haste;
import io.dgcc.engine.program.Failures;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.server.backend.Backend;
import io.dgcc.server.backend.Cursor;
import io.dgcc.server.backend.Flight;
import io.dgcc.server.backend.Outbox;
import io.dgcc.server.backend.ParsedStatement;
import io.dgcc.server.backend.Portal;
import io.dgcc.server.backend.Result;
import io.dgcc.server.backend.Task;
import io.dgcc.server.format.Columns;
import io.dgcc.server.format.RowWriter;
import io.dgcc.server.message.PgState;
import io.dgcc.server.message.Replies;
import io.dgcc.server.report.Reports;
import io.dgcc.server.report.States;
import io.dgcc.storage.error.DbException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a portal, or goes on with one, and writes its rows and its tag. */
final class Execution implements Step, Flight {
  private final Backend backend;
  private final Outbox outbox;
  private final Portal portal;
  private final Portal.@Nullable Request request;
  private final long mostRows;
  private final boolean alone;

  /** Whether it is part of a simple query, which describes each result as it comes. */
  private final boolean simple;

  private @Nullable Task task;

  /** The result sets that come before the portal's own rows. */
  private List<Cursor> earlier = List.of();

  // Of the rows that are being sent.
  private @Nullable RowWriter writer;
  private long firstRow;

  Execution(Backend backend, Portal portal, long mostRows, boolean alone) {
    this.backend = backend;
    this.portal = portal;
    this.mostRows = mostRows;
    this.alone = alone;
    outbox = backend.outbox;
    request = portal.request;
    simple = request != null && request.prepared() == null;
    if (request == null && portal.result.rows() == null) {
      throw PgState.WRONG_STATE.error("The portal has run already");
    }
  }

  @Override
  public boolean run() {
    try {
      if (request != null && portal.request != null) {
        if (outbox.hasFlights()
            && !(request.operation().mayFollow() && (alone || backend.block.isEntered()))) {
          return false;
        }
        task = request.operation().begin(request.arguments(), alone);
        portal.request = null;
        if (task.inFlight() != null) {
          outbox.add(this);
          return true;
        }
      }
      return !outbox.hasFlights() && finish();
    } catch (DbException failure) {
      // PostgreSQL finds every failure of class 42 while it plans.
      if (simple && task != null && !States.of(failure).startsWith("42")) {
        portal.columns = task.columnsBeforeFailure();
        portal.owesDescription = portal.columns != null;
      }
      payDescription(outbox.back());
      throw failure;
    }
  }

  @Override
  public Call call() {
    return requireNonNull(requireNonNull(task).inFlight());
  }

  @Override
  public boolean land() {
    try {
      if (!finish()) {
        return false;
      }
    } catch (Haste.NoTime late) {
      throw late;
    } catch (RuntimeException | Error thrown) {
      outbox.dropUnfinished();
      payDescription(outbox.front());
      Reports.error(Failures.of(thrown), requireNonNull(request).text(), null, outbox.front());
    }
    // A later flight may hold locks of its own by now.
    if (!backend.block.isEntered() && outbox.flights() == 1) {
      backend.locks().endTransaction();
    }
    return true;
  }

  private boolean finish() {
    if (task != null) {
      Result result = task.poll();
      if (result == null) {
        return false;
      }
      task = null;
      portal.result = simple ? arrangeAll(result) : arrangeOne(result);
      payDescription(outbox.front());
    }
    for (; !earlier.isEmpty(); earlier = earlier.subList(1, earlier.size())) {
      if (!send(earlier.get(0), Long.MAX_VALUE)) {
        return false;
      }
      complete("SELECT " + earlier.get(0).position());
    }
    Result result = portal.result;
    Cursor rows = result.rows();
    if (rows != null
        && !send(rows, result.borrowed() ? Math.min(mostRows, result.most()) : mostRows)) {
      return false;
    }
    long sent = rows == null ? 0 : rows.position() - firstRow;
    if (rows != null && result.borrowed()) {
      portal.result = new Result(result.tag(), true, rows, result.most() - sent, List.of(), false);
    }
    if (sent == mostRows) {
      outbox.front().empty('s');
    } else {
      complete(result.counted() ? result.tag() + " " + sent : result.tag());
    }
    return true;
  }

  private void complete(String tag) {
    writer = null;
    outbox.front().begin('C').string(tag).end();
  }

  /** A simple query carries any number of results. The last is the one that most clients keep. */
  private Result arrangeAll(Result result) {
    earlier = result.sets();
    if (earlier.isEmpty() || !result.replaceable()) {
      return result;
    }
    Cursor last = earlier.get(earlier.size() - 1);
    earlier = earlier.subList(0, earlier.size() - 1);
    return Result.of(result.tag(), result.counted(), last);
  }

  /** An Execute carries one result, and only one that the client has been or will be told of. */
  private Result arrangeOne(Result result) {
    ParsedStatement statement = requireNonNull(requireNonNull(request).prepared());
    List<Cursor> left = result.sets();
    Cursor rows = result.rows();
    if (request.operation().hasLateColumns()) {
      if (!left.isEmpty() && (portal.owesDescription || fits(statement.told, left.get(0)))) {
        rows = left.get(0);
        left = left.subList(1, left.size());
      } else if (rows != null && !portal.owesDescription && !fits(statement.told, rows)) {
        if (result.borrowed()) {
          throw Reports.staleStatement();
        }
        rows = null;
      }
      portal.columns = rows == null ? null : rows.columns();
      statement.told = portal.owesDescription ? portal.columns : statement.told;
    }
    if (!left.isEmpty()) {
      outbox
          .front()
          .beginReport('N', "WARNING", PgState.MORE_RESULTS.code(), backend.names.keep(left))
          .endReport();
    }
    return result.sets().isEmpty() && rows != null
        ? result
        : Result.of(result.tag(), result.counted(), rows);
  }

  private static boolean fits(@Nullable List<ResultColumn> told, Cursor rows) {
    return told != null && Columns.agree(told, rows.columns());
  }

  private void payDescription(Replies out) {
    if (portal.owesDescription) {
      portal.owesDescription = false;
      Columns.describe(portal.columns, portal.formats, backend.client.catalog(), out);
    }
  }

  private boolean send(Cursor rows, long count) {
    if (writer == null) {
      List<ResultColumn> shown = simple ? rows.columns() : portal.columns;
      if (shown == null || shown.size() != rows.columns().size()) {
        throw Reports.staleStatement();
      } else if (simple) {
        Columns.describe(shown, portal.formats, backend.client.catalog(), outbox.front());
      }
      writer = Columns.writer(shown, rows.columns(), portal.formats, backend.client);
      firstRow = rows.position();
    }
    return rows.send(LongMath.saturatedAdd(firstRow, count), writer, backend);
  }
}
