package io.dgcc.driver.remote;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.dgcc.driver.backend.KeyRequest;
import io.dgcc.driver.backend.ResultSink;
import io.dgcc.driver.backend.StatementRunner;
import io.dgcc.driver.protocol.Encoder;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Request;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ScriptSplitter;
import io.dgcc.parser.ast.Control;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Has a server run a statement. Its limits travel with each request. */
abstract class RemoteRunner implements StatementRunner {
  /** A batch is sent in parts of about this size. */
  private static final int PART_BYTES = 1 << 20;

  final RemoteBackend backend;
  private long timeoutMillis;
  private long maxRows;
  private int fetchSize;
  private @Nullable KeyRequest request;
  private @Nullable Rows keys;
  private List<String> notes = List.of();
  private volatile boolean cancelled;
  private volatile @Nullable Reply running;

  RemoteRunner(RemoteBackend backend) {
    this.backend = backend;
  }

  @Override
  public long timeoutMillis() {
    return timeoutMillis;
  }

  @Override
  public void timeoutMillis(long millis) {
    timeoutMillis = millis;
  }

  @Override
  public long maxRows() {
    return maxRows;
  }

  @Override
  public void maxRows(long rows) {
    maxRows = rows;
  }

  @Override
  public void fetchSize(int rows) {
    fetchSize = rows;
  }

  @Override
  public void begin(@Nullable KeyRequest wanted) {
    cancelled = false;
    request = wanted;
    keys = null;
    clearNotes();
  }

  @Override
  public @Nullable Rows keys() {
    return keys;
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public void clearNotes() {
    notes = List.of();
  }

  @Override
  public void cancel() {
    cancelled = true;
    Reply reply = running;
    if (reply != null) {
      reply.cancelled = true;
      backend.line.outbox.tell(Request.CANCEL, reply.number);
    }
  }

  static String checked(@Nullable String sql) {
    if (sql == null) {
      throw SqlState.INVALID_VALUE.error("The SQL text is null");
    }
    return sql;
  }

  final Encoder writeLimits(Encoder out) {
    out.number(timeoutMillis).number(maxRows).number(fetchSize).flag(request != null);
    return request == null
        ? out
        : out.list(request.names(), Encoder::value)
            .list(request.places(), (to, place) -> to.number(place));
  }

  /** Sends a request that runs these texts, and waits for its reply, which may hold a failure. */
  final Reply exchange(Request kind, List<String> texts, Consumer<Encoder> fields) {
    if (cancelled) {
      throw SqlState.CANCELLED.error("The statement was cancelled");
    }
    boolean autoCommit = backend.autoCommit();
    Reply reply = new Reply(() -> texts.stream().anyMatch(sql -> mayCommit(sql, autoCommit)));
    backend.line.send(kind, fields, reply);
    running = reply;
    if (cancelled) {
      cancel();
    }
    backend.line.await(reply::isDone);
    running = null;
    notes =
        notes.isEmpty() ? reply.notes : ImmutableList.copyOf(Iterables.concat(notes, reply.notes));
    return reply;
  }

  private static boolean mayCommit(String sql, boolean autoCommit) {
    try {
      return ScriptSplitter.split(sql).statements().stream()
          .map(part -> SqlText.statement(part.text()).statement())
          .anyMatch(
              statement ->
                  !(statement instanceof Dml.Query
                      || statement instanceof Control.Show
                      || statement instanceof Control.Rollback
                      || (statement instanceof Dml && !autoCommit)));
    } catch (RuntimeException | StackOverflowError unknownHere) {
      return true;
    }
  }

  /** Hands over the results that come first in a reply. */
  final void takeResults(Reply reply, ResultSink results) {
    while (true) {
      Reply.Count count = reply.poll(Reply.Count.class);
      Reply.Result result = count == null ? reply.poll(Reply.Result.class) : null;
      if (count != null) {
        results.add(count.count(), count.ofWrite());
      } else if (result != null) {
        Rows rows = result.rows();
        results.add(
            result.cursor() == Protocol.NONE
                ? rows
                : new Rows(
                    rows.columns(),
                    rows.rows(),
                    new RemoteCursor(backend.line, result.cursor(), rows.columns(), fetchSize)));
      } else {
        return;
      }
    }
  }

  /** Takes the keys that end a reply. Those of a batch's parts add up, if they are of one table. */
  final void takeKeys(Reply reply) {
    if (reply.take(Boolean.class)) {
      Rows more = reply.take(Reply.Result.class).rows();
      if (keys != null && (more.columns().isEmpty() || keys.columns().equals(more.columns()))) {
        keys.rows().addAll(more.rows());
      } else {
        keys = more;
      }
    }
  }

  /**
   * Runs a batch, a part at a time.
   *
   * @param head writes what comes before the limits
   * @param textsOf gives the texts that some entries run
   */
  final <E> long[] runBatch(
      Request kind,
      Consumer<Encoder> head,
      List<E> entries,
      BiConsumer<Encoder, E> writer,
      Function<List<E>, List<String>> textsOf,
      List<DbException> failures) {
    long[] counts = new long[entries.size()];
    Arrays.fill(counts, Statement.EXECUTE_FAILED);
    int partBytes = Math.min(PART_BYTES, backend.line.outbox.mostBytes() / 2);
    Encoder part = new Encoder();
    Encoder entry = new Encoder();
    boolean stopped = false;
    for (int from = 0, to = 0; from < counts.length && !stopped; from = to) {
      for (part.clear(); to < counts.length; to++) {
        entry.clear();
        writer.accept(entry, entries.get(to));
        if (to > from && entry.length() > partBytes - part.length()) {
          break;
        }
        part.append(entry);
      }
      int size = to - from;
      List<DbException> refusals = new ArrayList<>();
      try {
        Reply reply =
            exchange(
                    kind,
                    textsOf.apply(entries.subList(from, to)),
                    out -> {
                      head.accept(out);
                      writeLimits(out).number(size).append(part);
                    })
                .checked();
        for (int i = from; i < to; i++) {
          counts[i] = reply.take(Long.class);
        }
        for (DbException refusal; (refusal = reply.poll(DbException.class)) != null; ) {
          refusals.add(refusal);
        }
        takeKeys(reply);
      } catch (DbException e) {
        refusals.add(e);
      }
      if (backend.isClosed() && !refusals.isEmpty()) {
        // The batch's own state must say that outcomes may be unknown.
        failures.addAll(0, refusals);
        break;
      }
      for (DbException refusal : refusals) {
        boolean stops = StatementRunner.stopsBatch(refusal);
        StatementRunner.note(refusal, stops && !stopped, counts, failures);
        stopped |= stops;
      }
    }
    return counts;
  }
}
