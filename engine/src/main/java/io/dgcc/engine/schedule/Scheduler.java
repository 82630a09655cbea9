package io.dgcc.engine.schedule;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.graph.Graph;
import io.dgcc.engine.program.Failures;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Lookahead;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.statistics.Statistics;
import io.dgcc.engine.statistics.Tuner;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.table.Catalog;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides which thread runs what.
 *
 * <p>Whoever holds the {@link Turn} may touch the data: a blocking caller that found the engine
 * idle and runs its own call, or the worker that leads a batch, with the workers that help it
 * through a graph. Batches run in the order in which the {@link Pipeline} took them.
 */
final class Scheduler {
  private static final Logger LOG = LoggerFactory.getLogger(Scheduler.class);

  private static final int WORKING_SHARE_OF_MEMORY = 4;

  final Turn turn;
  private final EngineSettings settings;
  private final Statistics statistics;
  private final Threads threads = new Threads();
  final Courier courier = new Courier(threads);
  private final Watch lockWaits;
  private final Pipeline pipeline;
  private final Lookahead lookahead;

  /** One for each worker, and last the one for calls that run serially. */
  private final Workbench[] benches;

  final CallNumbers numbers = new CallNumbers();
  final Committer committer;
  final SerialRunner serial;

  /** How many callers wait for an answer. */
  final AtomicInteger waiters = new AtomicInteger();

  private final AtomicReferenceArray<Catalog> published;
  private volatile @Nullable DbException refusal;

  Scheduler(EngineSettings settings, Statistics statistics, Tuner tuner, MemoryBudget budget) {
    this.settings = settings;
    turn = new Turn(settings.workers());
    this.statistics = statistics;
    benches = new Workbench[settings.workers() + 1];
    long workingBytes = settings.maxMemoryBytes() / WORKING_SHARE_OF_MEMORY;
    Arrays.setAll(benches, worker -> new Workbench(worker, workingBytes, settings.compileAfter()));
    lookahead = new Lookahead(settings.compileAfter());
    committer = new Committer(courier, statistics, budget);
    committer.onNewCatalog.add(this::forgetTables);
    published = committer.published;
    serial = new SerialRunner(benches[settings.workers()], committer, numbers);
    lockWaits = new Watch(threads.named("lock-watch"), this::expireWaits);
    pipeline = new Pipeline(settings, tuner, numbers, threads, this::catalog, this::lead);
  }

  private void forgetTables() {
    lookahead.forget();
    Arrays.stream(benches).forEach(bench -> bench.rows().forgetTables());
  }

  Catalog catalog() {
    return published.get(Padding.MIDDLE);
  }

  @Nullable DbException refusal() {
    return refusal;
  }

  synchronized void refuse(DbException reason) {
    if (refusal == null) {
      refusal = reason;
    }
  }

  void log(Workbench.Logging logging) {
    Arrays.stream(benches).forEach(bench -> bench.log(logging));
  }

  /** Runs a blocking caller's call on its own thread if the engine is idle, and else queues it. */
  void execute(Call call, boolean nothingAhead) {
    boolean batched =
        settings.execution().forcesGraphs() && call.step == null && !call.inTransaction;
    // A graph's calls have their numbers and clock already, so they go first.
    if (batched || !nothingAhead || pipeline.hasGraphs() || !turn.takeForOwnCall()) {
      submit(call);
      return;
    }
    List<Call> answered;
    try {
      statistics.ranOwnCall();
      call.ranByOwner = true;
      long startNanos = call.timedWeight > 0 ? System.nanoTime() : 0;
      lookahead.fetch(call, committer.catalog());
      serial.run(call);
      if (call.timedWeight > 0) {
        turn.timed(System.nanoTime() - startNanos);
      }
      answered = endTurn();
    } finally {
      turn.release();
    }
    courier.answer(answered);
  }

  void submit(Call call) {
    if (!pipeline.add(call)) {
      call.fail(requireNonNull(refusal));
      courier.answer(List.of(call));
    }
  }

  /** Runs a long statement, which the engine returned, on its caller's thread. */
  void resume(Call call) {
    withTurn(
        () -> {
          serial.resume(call);
          courier.answer(endTurn());
          return call;
        });
  }

  /** Does something with the turn, which this thread may have already. */
  <T> T withTurn(Supplier<T> work) {
    turn.take();
    try {
      return work.get();
    } finally {
      turn.release();
    }
  }

  private List<Call> endTurn() {
    List<Call> answered = committer.flush();
    if (serial.keys.isEmpty()) {
      committer.compactIfDue();
    } else if (!serial.waiting.isEmpty()) {
      lockWaits.request();
    }
    return answered;
  }

  private boolean expireWaits() {
    return withTurn(
        () -> {
          serial.expire();
          courier.answer(endTurn());
          return !serial.waiting.isEmpty();
        });
  }

  /** Whether another thread waits for the turn. */
  boolean isWanted() {
    return turn.isWanted() || pipeline.hasCalls();
  }

  /** Lets others run for a while, in the middle of a long statement that holds its keys. */
  void shareTurn(Call call, long nanos) {
    Catalog before = catalog();
    serial.suspend(call);
    turn.release();
    try {
      LockSupport.parkNanos(nanos);
    } finally {
      turn.take();
    }
    call.away = false;
    if (!catalog().equals(before)) {
      throw new Interruption();
    }
  }

  /** Runs a batch on a worker, and answers it. */
  private void lead(Batch batch, int worker) {
    List<Call> answered;
    turn.take();
    try {
      statistics.ranBatch(batch.calls.size());
      long startNanos = System.nanoTime();
      Graph graph = refusal == null && serial.keys.isEmpty() ? batch.graphFor(catalog()) : null;
      if (graph == null || !runGraph(graph, batch.calls, worker)) {
        runSerially(batch);
      }
      turn.timed((System.nanoTime() - startNanos) / batch.calls.size());
      answered = endTurn();
    } catch (RuntimeException | Error broken) {
      LOG.error("The engine failed outside any call, and refuses all further calls", broken);
      DbException failure = Failures.of(broken);
      refuse(failure);
      batch.calls.forEach(call -> call.fail(failure));
      answered = batch.calls;
    } finally {
      turn.release();
    }
    courier.answer(answered);
  }

  private void runSerially(Batch batch) {
    for (int from = 0; from < batch.calls.size(); from += Batch.STAMPED_AT_ONCE) {
      int to = Math.min(from + Batch.STAMPED_AT_ONCE, batch.calls.size());
      batch.stamp(from, to);
      for (int i = from; i < to; ) {
        for (int fetched = lookahead.fetch(batch.calls, i, to, committer.catalog());
            i < fetched;
            i++) {
          serial.run(batch.calls.get(i));
        }
      }
    }
  }

  /** Returns false if the graph was undone, so that the calls must run serially. */
  private boolean runGraph(Graph graph, List<Call> calls, int worker) {
    Graph.Run run = graph.start(benches, calls.size() < Tuner.SMALLEST_GRAPH);
    pipeline.offer(run);
    boolean kept;
    try {
      kept = run.lead(worker);
    } finally {
      pipeline.offer(null);
    }
    statistics.ranGraph(graph, run.workersUsed(), !kept);
    for (Workbench bench : benches) {
      if (!kept) {
        Committer.rewindCounters(bench);
        bench.takeDigest();
      }
      committer.keep(bench);
    }
    for (Call call : calls) {
      DbException failure = call.failure();
      if (kept) {
        committer.ended(call);
      } else if (failure == null || !failure.is(SqlState.CANCELLED)) {
        call.reset();
      }
    }
    return kept;
  }

  void close() {
    refuse(SqlState.DATABASE_CLOSED.error("The database is closed"));
    pipeline.close();
    expireWaits();
    lockWaits.close();
    courier.close();
    threads.join();
  }
}
