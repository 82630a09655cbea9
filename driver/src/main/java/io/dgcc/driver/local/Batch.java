package io.dgcc.driver.local;

import io.dgcc.driver.backend.Expect;
import io.dgcc.driver.backend.StatementRunner;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.Registrar;
import io.dgcc.engine.program.Failures;
import io.dgcc.parser.ast.Control;
import io.dgcc.parser.ast.Dml;
import io.dgcc.session.Command;
import io.dgcc.session.Runner;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One run of {@code executeBatch}. It goes on after an entry fails, as far as that is safe. In
 * auto-commit mode the entries are handed to the engine together, each as a transaction of its own.
 */
final class Batch {

  private final Runner runner;
  private final LocalRunner owner;

  /** Gives an entry's commands when its turn comes. Nearly always there is one. */
  private final IntFunction<List<Command>> entries;

  private final long[] counts;

  /** The calls that have been submitted and not awaited, at their entries' places. */
  private final AtomicReferenceArray<@Nullable Call> submitted;

  private int awaited;
  private final List<DbException> failures;
  private volatile boolean stopped;

  Batch(
      Runner runner,
      LocalRunner owner,
      int size,
      IntFunction<List<Command>> entries,
      List<DbException> failures) {
    this.failures = failures;
    this.runner = runner;
    this.owner = owner;
    this.entries = entries;
    counts = new long[size];
    submitted = new AtomicReferenceArray<>(size);
    Arrays.fill(counts, Statement.EXECUTE_FAILED);
  }

  long[] run() {
    int next = 0;
    for (; next < counts.length && !stopped; next++) {
      try {
        start(next);
      } catch (RuntimeException | StackOverflowError e) {
        awaitBefore(next);
        fail(Failures.of(e));
      }
    }
    awaitBefore(next);
    if (failures.isEmpty() && next < counts.length) {
      fail(SqlState.CANCELLED.error("The batch was cancelled"));
    }
    return counts;
  }

  private void start(int index) {
    Registrar registrar = runner.client().session().registrar();
    if (registrar != null) {
      registrar.beginEntry(index);
    }
    List<Command> commands = entries.apply(index);
    long count = 0;
    for (int i = 0; i < commands.size(); i++) {
      Command command = commands.get(i);
      LocalRunner.check(command, Expect.COUNT);
      Command keyed = owner.keyed(command, Expect.COUNT);

      command = keyed == null ? command : keyed;
      if (commands.size() == 1
          && counts.length > 1
          && command.prepared().statement() instanceof Dml
          && !command.prepared().readsCsv()
          && runner.client().transactions().autoCommit()) {
        submit(index, runner.newCall(command, keyed != null));
        return;
      }
      awaitBefore(index);
      Control control = command.control();
      if (control == null) {
        count += owner.countOf(runner.call(command, keyed != null));
      } else {
        runner.control(control, command.arguments());
      }
    }
    counts[index] = count;
  }

  private void submit(int index, Call call) {
    submitted.set(index, call);
    if (stopped) {
      call.cancel();
    }
    runner.client().session().submit(call, null);
  }

  private void awaitBefore(int end) {
    for (; awaited < end; awaited++) {
      Call call = submitted.get(awaited);
      if (call != null) {
        try {
          call.await();
          counts[awaited] = owner.countOf(call);
        } catch (DbException e) {
          fail(e);
        }
        submitted.lazySet(awaited, null);
      }
    }
  }

  private void fail(DbException failure) {
    boolean stops = !stopped && StatementRunner.stopsBatch(failure);
    StatementRunner.note(failure, stops, counts, failures);
    if (stops) {
      cancel();
    }
  }

  /** Fails the entries that have not ended. Any thread may ask. */
  void cancel() {
    stopped = true;
    for (int i = submitted.length() - 1; i >= 0; i--) {
      Call call = submitted.get(i);
      if (call != null) {
        call.cancel();
      }
    }
  }
}
