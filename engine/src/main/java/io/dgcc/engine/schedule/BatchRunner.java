package io.dgcc.engine.schedule;

import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.Way;
import io.dgcc.engine.commit.Committer;
import io.dgcc.engine.commit.Turn;
import io.dgcc.engine.graph.Graph;
import io.dgcc.engine.graph.GraphRun;
import io.dgcc.engine.program.Interruption;
import io.dgcc.engine.program.Lookahead;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.statistics.Statistics;
import io.dgcc.engine.transaction.CheckingView;
import io.dgcc.engine.transaction.Claimant;
import io.dgcc.engine.transaction.Conflict;
import io.dgcc.engine.transaction.Transactions;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.version.Pen;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Runs calls by the order of a batch, as a graph or serially. Its user has taken the turn. */
final class BatchRunner {
  private static final int CALM_GRAPHS = 16;

  private final Turn turn;
  private final Committer committer;
  private final Statistics statistics;
  private final Lookahead lookahead;
  private final SerialRunner serial;
  private final Claimant nobody;

  /** One for each worker, and last the one for calls that run serially. */
  private final Workbench[] benches;

  private final CheckingView[] checks;
  private final Pen[] pens;

  /** Takes a call that must go on outside its batch. */
  private final BiConsumer<Call, @Nullable Interruption> divert;

  private volatile boolean readsDuringReplay;

  /** How many graphs in a row have met no open transaction, up to the number that is enough. */
  private volatile int calmGraphs = CALM_GRAPHS;

  BatchRunner(
      EngineSettings settings,
      Transactions shared,
      MemoryBudget budget,
      BiConsumer<Call, @Nullable Interruption> divert) {
    this.turn = shared.turn();
    this.committer = shared.committer();
    this.statistics = shared.statistics();
    this.divert = divert;
    int last = settings.workers();
    benches = new Workbench[last + 1];
    Arrays.setAll(
        benches, worker -> new Workbench(worker, settings.workingBytes(), settings.compileAfter()));
    checks = new CheckingView[last + 1];
    Arrays.setAll(checks, worker -> new CheckingView(shared.locks()));
    pens = new Pen[last + 1];
    Arrays.setAll(
        pens, worker -> worker == last ? shared.versions().pen() : shared.versions().workerPen());
    lookahead = new Lookahead(settings.compileAfter());
    serial = new SerialRunner(benches[last], checks[last], turn, committer, budget);
    nobody = shared.locks().newClaimant(0);
    committer.onNewCatalog(this::forgetTables);
    log(Workbench.Logging.NONE);
  }

  private void forgetTables() {
    lookahead.forget();
    for (int worker = 0; worker < benches.length; worker++) {
      benches[worker].rows().forgetTables();
      checks[worker].begin(nobody);
    }
  }

  /** Has replays keep versions, for the snapshots of a follower. */
  void readDuringReplay() {
    readsDuringReplay = true;
  }

  /** A recovery has no snapshots, and so keeps no versions. */
  void log(Workbench.Logging logging) {
    for (int worker = 0; worker < benches.length; worker++) {
      benches[worker].log(logging);
      benches[worker]
          .rows()
          .writeWith(
              logging == Workbench.Logging.REPLAY && !readsDuringReplay ? null : pens[worker]);
    }
  }

  /** Runs a call that is a batch by itself, as {@link SerialRunner#run} does. */
  @Nullable Interruption runAlone(Call call, Claimant claimant) {
    lookahead.fetch(call, committer.catalog());
    Interruption stop = serial.run(call, claimant);
    serial.rest();
    return stop;
  }

  void runSerially(Batch batch) {
    for (int from = 0; from < batch.size; from += Batch.OPENED_AT_ONCE) {
      int to = Math.min(from + Batch.OPENED_AT_ONCE, batch.size);
      batch.open(to);
      for (int i = from; i < to; ) {
        for (int fetched = lookahead.fetch(batch.calls, i, to, committer.catalog());
            i < fetched;
            i++) {
          runInOrder(batch.calls.get(i));
        }
      }
    }
    serial.rest();
  }

  private void runInOrder(Call call) {
    if (call.way() != Way.BATCH) {
      divert.accept(call, null);
    } else if (!Session.of(call).backlog.holdsBack(call)) {
      Interruption stop = serial.run(call, nobody);
      if (stop != null) {
        divert.accept(call, stop);
      }
    }
  }

  /** Whether the graphs that are built now will probably find no transaction open. */
  boolean mayReadLate() {
    return calmGraphs == CALM_GRAPHS;
  }

  /** Returns false if the graph was undone, so that the calls must run serially. */
  boolean runGraph(Graph graph, List<Call> calls, int worker, Pipeline pipeline) {
    boolean checked = turn.hasTransactions();
    calmGraphs = checked ? 0 : Math.min(calmGraphs + 1, CALM_GRAPHS);
    if (checked && graph.readsLate()) {
      return false;
    }
    for (int each = 0; each < benches.length; each++) {
      if (checked) {
        checks[each].begin(nobody);
      }
      benches[each].rows().viewThrough(checked ? checks[each] : null);
    }
    GraphRun run = new GraphRun(graph, benches, pipeline::invite);
    pipeline.offer(run);
    boolean kept;
    try {
      kept = run.lead(worker, () -> !checked || breaksNoClaim());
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
    pens[0].versions().liftWorkerPens();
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

  /** A batch commits at once, so only the state in which it leaves each row matters. */
  private boolean breaksNoClaim() {
    if (Arrays.stream(checks).noneMatch(CheckingView::cameNearClaim)) {
      return true;
    }
    try {
      for (Workbench bench : benches) {
        checks[0].verify(bench.rows(), 0);
      }
      return true;
    } catch (Conflict met) {
      return false;
    }
  }
}
