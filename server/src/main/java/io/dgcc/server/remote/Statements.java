package io.dgcc.server.remote;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableList;
import io.dgcc.driver.backend.Expect;
import io.dgcc.driver.backend.KeyRequest;
import io.dgcc.driver.backend.PreparedRunner;
import io.dgcc.driver.backend.StatementRunner;
import io.dgcc.driver.local.LocalBackend;
import io.dgcc.driver.protocol.Decoder;
import io.dgcc.driver.protocol.PreparedText;
import io.dgcc.driver.protocol.Protocol;
import io.dgcc.driver.protocol.Recent;
import io.dgcc.driver.protocol.Request;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.Rows;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The requests that prepare, describe and run SQL. Each gets a runner of its own. */
final class Statements {
  private static final Expect[] EXPECTED = Expect.values();

  /** What a marker that stood for no parameter is told as. */
  private static final Parameter NO_PARAMETER = new Parameter("", DataType.NULL, true, false);

  private record Bounds(
      long timeoutMillis, long maxRows, int fetchSize, @Nullable KeyRequest keys) {
    static Bounds read(Decoder in) {
      return new Bounds(
          Math.max(0, in.number()),
          Math.max(0, in.number()),
          in.size(),
          in.flag()
              ? new KeyRequest(
                  in.list(name -> String.valueOf(name.textOrNull())), in.list(Decoder::integer))
              : null);
    }
  }

  private record Running(long number, StatementRunner runner) {}

  private final ReplyWriter reply;
  private final Cancellations cancellations;
  private final LongSupplier catalogNumber;
  private final Recent.Received<PreparedText> texts;
  private volatile @Nullable Running running;

  Statements(
      ReplyWriter reply, Cancellations cancellations, int recent, LongSupplier catalogNumber) {
    this.reply = reply;
    this.cancellations = cancellations;
    this.catalogNumber = catalogNumber;
    texts =
        new Recent.Received<>(
            recent,
            in -> {
              PreparedText text = PreparedText.read(in);
              if (!text.isKept()) {
                throw Protocol.violation("a text is too long to be kept");
              }
              return text;
            });
  }

  Runnable read(Request kind, long number, Decoder in, LocalBackend session) {
    if (kind == Request.PREPARE) {
      String sql = in.text();
      return () -> {
        List<Parameter> parameters = session.prepare(sql).parameters();
        reply.value(session.schema());
        reply.parameters(parameters);
      };
    } else if (kind == Request.RUN) {
      String sql = in.text();
      Bounds limits = Bounds.read(in);
      Expect expect = in.constant(EXPECTED);
      return () ->
          run(number, session.statement(), limits, runner -> runner.run(sql, expect, reply));
    } else if (kind == Request.BATCH) {
      Bounds limits = Bounds.read(in);
      String[] entries = new String[in.count()];
      Arrays.setAll(entries, i -> in.textOrNull());
      return () ->
          run(
              number,
              session.statement(),
              limits,
              runner -> batch(failures -> runner.runBatch(Arrays.asList(entries), failures)));
    }
    PreparedText text = in.flag() ? texts.read(in) : PreparedText.read(in);
    Consumer<PreparedRunner> work = readForPrepared(kind, number, in);
    return () -> work.accept(session.prepareAgain(text.sql(), text.schema()));
  }

  private Consumer<PreparedRunner> readForPrepared(Request kind, long number, Decoder in) {
    if (kind == Request.PARAMETERS) {
      return prepared -> reply.parameters(prepared.parameters());
    } else if (kind == Request.COLUMNS) {
      return prepared -> reply.add(new Rows(ImmutableList.copyOf(prepared.columns()), List.of()));
    }
    Bounds limits = Bounds.read(in);
    if (kind == Request.BATCH_PREPARED) {
      List<@Nullable Object[]> entries = in.list(Decoder::values);
      return prepared -> {
        entries.forEach(arguments -> check(arguments, prepared));
        run(
            number,
            prepared,
            limits,
            runner -> batch(failures -> runner.runBatch(entries, failures)));
      };
    }
    Expect expect = in.constant(EXPECTED);
    boolean outputs = in.flag();
    long catalog = in.number();
    @Nullable Object[] arguments = in.values();
    return prepared -> {
      check(arguments, prepared);
      if (catalog != Protocol.NONE
          && catalog != catalogNumber.getAsLong()
          && !cancellations.isSpared(number)) {
        reply.value(false);
        return;
      } else if (outputs) {
        prepared.keepOutputs();
      }
      run(
          number,
          prepared,
          limits,
          runner -> {
            reply.value(runner.run(arguments, expect, reply));
            writeOutputs(runner);
          });
    };
  }

  private static void check(@Nullable Object[] arguments, PreparedRunner prepared) {
    if (arguments.length != prepared.markerCount()) {
      throw Protocol.violation("the arguments are not the statement's");
    }
  }

  private <R extends StatementRunner> void run(
      long number, R runner, Bounds limits, Consumer<R> work) {
    runner.timeoutMillis(limits.timeoutMillis);
    runner.maxRows(limits.maxRows);
    runner.fetchSize(limits.fetchSize);
    runner.begin(limits.keys);
    running = new Running(number, runner);
    cancelIfAsked();
    try {
      work.accept(runner);
    } finally {
      running = null;
      runner.notes().forEach(reply::note);
    }
    Rows keys = runner.keys();
    reply.value(keys != null);
    if (keys != null) {
      reply.add(keys);
    }
  }

  /** Any thread may ask. */
  void cancelIfAsked() {
    Running now = running;
    if (now != null && cancellations.has(now.number)) {
      now.runner.cancel();
    }
  }

  private void batch(Function<List<DbException>, long[]> work) {
    List<DbException> failures = new ArrayList<>();
    for (long count : work.apply(failures)) {
      reply.value(count);
    }
    failures.forEach(reply::refusal);
  }

  private void writeOutputs(PreparedRunner runner) {
    reply.value(runner.hasOutputs());
    if (runner.hasOutputs()) {
      List<Parameter> ran = new ArrayList<>();
      for (int marker = 0; marker < runner.markerCount(); marker++) {
        ran.add(requireNonNullElse(runner.ranAs(marker), NO_PARAMETER));
      }
      reply.parameters(ran);
      for (int marker = 0; marker < ran.size(); marker++) {
        reply.value(ran.get(marker).out() ? runner.output(marker) : null);
      }
    }
  }
}
