package io.dgcc.engine.schedule;

import io.dgcc.engine.journal.Boundary;
import io.dgcc.engine.journal.Entry;
import io.dgcc.engine.journal.Journal;
import io.dgcc.engine.journal.Origin;
import io.dgcc.engine.program.Plan;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.statistics.Statistics;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.RowWriter;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One database's data and workers. Any thread may call any method. */
public final class Engine implements AutoCloseable {
  private static final int LEAST_UNANSWERED_LIMIT = 8_192;
  private static final int BATCHES_IN_FLIGHT = 6;

  /**
   * An open transaction, or a snapshot that has been open for more than a moment.
   *
   * @param tables those in which it holds keys
   * @param blocks the sessions that wait for it
   */
  public record OpenTransaction(
      long session,
      boolean snapshot,
      Instant began,
      int undoRecords,
      List<String> tables,
      List<Long> blocks) {}

  private final EngineSettings settings;
  private final MemoryBudget budget = new MemoryBudget();
  private final Statistics statistics = new Statistics();
  private final Tuner tuner;
  private final Scheduler scheduler;
  private final AtomicLong sessions = new AtomicLong();

  /** Makes an empty database. Its threads start when it first needs them. */
  public Engine(EngineSettings settings) {
    this.settings = settings;
    budget.limit(settings.maxMemoryBytes());
    tuner =
        new Tuner(
            settings.graphs(),
            settings.maxBatch(),
            (long) (settings.latencyTargetMillis() * 1e6),
            settings.activeWorkers());
    scheduler = new Scheduler(settings, statistics, tuner, budget);
  }

  /** Opens a session whose priority is from 0 to {@link Session#HIGHEST_PRIORITY}. */
  public Session open(int priority) {
    if (priority != Session.DEFAULT_PRIORITY) {
      scheduler.turn.heedPriorities();
    }
    return open(priority, false);
  }

  private Session open(int priority, boolean replays) {
    return new Session(
        scheduler,
        sessions.incrementAndGet(),
        priority,
        Math.max(LEAST_UNANSWERED_LIMIT, BATCHES_IN_FLIGHT * settings.maxBatch()),
        replays);
  }

  /** Has the calls run that {@link Session#start} has queued. */
  public void dispatch() {
    scheduler.dispatch();
  }

  public EngineSettings settings() {
    return settings;
  }

  public Catalog catalog() {
    return scheduler.committer.catalog();
  }

  /** Runs a listener, which must be quick, whenever the catalogue has been replaced. */
  public void onNewCatalog(Runnable listener) {
    scheduler.committer.onNewCatalog(listener);
  }

  public MemoryBudget budget() {
    return budget;
  }

  /** How many threads may write a table at once, for {@link Table#create}. */
  public int writers() {
    return settings.workers() + 1;
  }

  public Statistics statistics() {
    return statistics;
  }

  /** The limit on a batch, as it is tuned now. */
  public int batchLimit() {
    return tuner.batchLimit();
  }

  /** The memory that old versions of rows take. */
  public long versionBytes() {
    return scheduler.shared.versions().sizeBytes();
  }

  public List<OpenTransaction> openTransactions() {
    Stream<OpenTransaction> holders =
        scheduler.shared.locks().holders().stream()
            .map(
                each ->
                    new OpenTransaction(
                        each.session(),
                        false,
                        each.began(),
                        each.undoRecords(),
                        each.tables(),
                        each.blocks()));
    Stream<OpenTransaction> snapshots =
        scheduler.shared.reads().lasting().stream()
            .map(
                each ->
                    new OpenTransaction(
                        each.session(), true, each.began(), 0, List.of(), List.of()));
    return Stream.concat(holders, snapshots)
        .sorted(Comparator.comparing(OpenTransaction::began))
        .toList();
  }

  /** How many sessions wait for keys. */
  public int waitingSessions() {
    return scheduler.shared.locks().waits().count();
  }

  /** Starts from a checkpoint. */
  public void install(Catalog catalog, long lastCallNumber) {
    scheduler.numbers.skip(lastCallNumber);
    scheduler.withTurn(
        () -> {
          scheduler.committer.install(catalog);
          budget.recount(catalog.sizeBytes());
          return catalog;
        });
  }

  /**
   * Redoes logged entries through the graph builder and the workers, with no timeout and no memory
   * limit, before {@link #journalTo}. Only sessions that {@linkplain Session#isStandby stand by}
   * may be open. DDL must come alone.
   *
   * @return the digest of the commands' effects
   * @throws DbException the failure of the first entry that fails
   */
  public long replay(List<Entry> entries, Function<Origin, Plan> plans) {
    Session session = open(Session.DEFAULT_PRIORITY, true);
    session.callTimeoutMillis(0);
    log(Workbench.Logging.REPLAY);
    budget.limit(Long.MAX_VALUE);
    try {
      Replay.run(entries, plans, session);
      return scheduler.withTurn(scheduler.committer::takeDigest);
    } finally {
      budget.limit(settings.maxMemoryBytes());
      log(Workbench.Logging.NONE);
    }
  }

  /** Lets sessions read snapshots while later {@link #replay}s run. */
  public void readDuringReplay() {
    scheduler.batches.readDuringReplay();
  }

  private void log(Workbench.Logging logging) {
    scheduler.turn.take();
    try {
      scheduler.batches.log(logging);
    } finally {
      scheduler.turn.release();
    }
  }

  /** Sends every later commit to the journal. Only sessions that stand by may be open. */
  public void journalTo(Journal journal) {
    scheduler.withTurn(
        () -> {
          scheduler.batches.log(Workbench.Logging.FULL);
          scheduler.committer.journalTo(journal);
          return journal;
        });
  }

  /** Runs {@code work} between two batches, while nothing else writes. */
  public <T> T pause(Function<Boundary, T> work) {
    return scheduler.withTurn(
        () -> {
          scheduler.committer.flush();
          List<RowWriter> open = scheduler.shared.locks().openWriters();
          return work.apply(new Boundary(catalog(), open, scheduler.numbers.last()));
        });
  }

  /** Fails every running, waiting and later call with this reason. It does not wait. */
  public void refuse(DbException reason) {
    scheduler.refusal.refuse(reason);
  }

  /** Why the database refuses calls, if it does. */
  public @Nullable DbException refusal() {
    return scheduler.refusal.reason();
  }

  /** Refuses the calls that have not run, and ends the threads. */
  @Override
  public void close() {
    scheduler.close();
  }
}
