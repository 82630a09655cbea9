package io.dgcc.engine.commit;

import com.google.common.collect.Maps;
import com.google.common.util.concurrent.Uninterruptibles;
import io.dgcc.engine.call.Call;
import io.dgcc.engine.call.CallState;
import io.dgcc.engine.call.Courier;
import io.dgcc.engine.call.Way;
import io.dgcc.engine.journal.Journal;
import io.dgcc.engine.program.Workbench;
import io.dgcc.engine.statistics.Statistics;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.persistent.Register;
import io.dgcc.storage.row.MemoryBudget;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.version.Versions;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gathers what has been done into commits, gives each its stamp, and has it logged, shown to
 * snapshots and answered, in that order.
 *
 * <p>One commit is open at a time. It belongs to the thread that has taken the turn, or to one that
 * shares the turn and has called {@link #open}. Whatever is thrown while a commit is made, a full
 * heap included, may leave rows that the log lacks. So it must go to {@link #stop}.
 */
public final class Committer {
  private static final Logger LOG = LoggerFactory.getLogger(Committer.class);
  private static final int SPINS = 200;

  private final Turn turn;
  private final Versions versions;
  private final Courier courier;
  private final Statistics statistics;
  private final MemoryBudget budget;
  private final Catalogs catalogs = new Catalogs();
  private final List<Runnable> onNewCatalog = new CopyOnWriteArrayList<>();
  private final Refusal refusal;
  private @Nullable Journal journal;

  /** The journal, if it {@link Journal#confirmsReads}. Readers look here without the turn. */
  private volatile @Nullable Journal confirming;

  private volatile Catalog catalog = catalogs.newest();

  /** Made beforehand, since there may be no memory for it when it is needed. */
  private final DbException stopped =
      SqlState.OUTCOME_UNKNOWN.error(
          "The engine failed while it committed, as when the JVM's heap is full, so it refuses all calls; those under way may or may not have committed. Close every connection and open the database again");

  private volatile boolean broken;
  private final Consumer<Sequence> keeper = this::keep;
  private final OpenCommit open = new OpenCommit();

  /** What changes with every commit, apart from the fields that other cores only read. */
  private static final class OpenCommit extends ReentrantLock {
    final Set<Sequence> counters = new LinkedHashSet<>();
    List<Call> ended = new ArrayList<>(1);
    long digest;
    boolean changed;
  }

  public Committer(
      Turn turn,
      Versions versions,
      Courier courier,
      Statistics statistics,
      MemoryBudget budget,
      Refusal refusal) {
    this.turn = turn;
    this.versions = versions;
    this.courier = courier;
    this.statistics = statistics;
    this.budget = budget;
    this.refusal = refusal;
  }

  public Catalogs catalogs() {
    return catalogs;
  }

  public Catalog catalog() {
    return catalog;
  }

  /** Runs a listener, which must be quick, whenever the catalogue has been replaced. */
  public void onNewCatalog(Runnable listener) {
    onNewCatalog.add(listener);
  }

  public void journalTo(Journal next) {
    assert turn.isTaken();
    journal = next;
    confirming = next.confirmsReads() ? next : null;
  }

  /** Whether a commit may have to wait for the log. */
  public boolean isBehind() {
    return journal != null && journal.isBehind();
  }

  public boolean isDurable() {
    return journal != null;
  }

  /** Gives the open commit to a thread that has or shares the turn, until {@link #close}. */
  public void open() {
    for (int spin = 0; spin < SPINS && open.isLocked(); spin++) {
      Thread.onSpinWait();
    }
    open.lock();
  }

  public void close() {
    open.unlock();
  }

  private boolean isOwner() {
    return turn.isTaken() || open.isHeldByCurrentThread();
  }

  public void install(Catalog next) {
    assert turn.isTaken();
    Catalog old = catalog();
    if (next.equals(old)) {
      return;
    }
    catalogs.add(next, versions.committed());
    catalog = next;
    open.changed = true;
    long freedBytes = next.bytesFreedSince(old);
    budget.add(-freedBytes);
    versions.retireCatalog(freedBytes);
    next.routines().changesSince(old.routines()).gone().stream()
        .map(Register.Item::key)
        .filter(name -> !next.routines().containsKey(name))
        .forEach(statistics::forget);
    onNewCatalog.forEach(Runnable::run);
  }

  /** Adds a call of a batch, whose changes are kept. */
  public void ended(Call call) {
    assert turn.isTaken();
    open.ended.add(call);
    call.end(call.caller().replays() ? null : statistics.ended(call, call.programFor(catalog())));
  }

  /** Adds a call that has {@link Call#end}ed beside others. */
  public void add(Call call) {
    assert isOwner();
    open.ended.add(call);
  }

  /** Keeps what a workbench has done: its rows, its counters and its digest. */
  public void keep(Workbench bench) {
    assert turn.isTaken();
    changed(bench.rows().mark());
    bench.rows().commit();
    open.digest += bench.takeDigest();
    bench.movedCounters().drain(keeper);
  }

  /** Keeps the values that were drawn from a counter. */
  public void keep(Sequence counter) {
    assert isOwner();
    counter.settle();
    if (journal != null) {
      open.counters.add(counter);
    }
  }

  /**
   * Uses a counter for a thread that shares the turn. ALTER may have replaced it since it was
   * planned.
   */
  public long useBeside(Sequence planned, ToLongFunction<Sequence> action) {
    QualifiedName name = catalog().ownerOf(planned);
    if (name == null) {
      throw SqlState.SEQUENCE_NOT_FOUND.error(
          "A sequence that the statement uses has been dropped");
    }
    Sequence named = catalog().sequences().get(name);
    Sequence counter =
        named != null && named.conflictId() == planned.conflictId() ? named : planned;
    open();
    try {
      return action.applyAsLong(counter);
    } finally {
      try {
        keep(counter);
      } finally {
        close();
      }
    }
  }

  /**
   * Logs where the new counters stand, after DDL whose replay computes no rows and so draws none.
   */
  public void keepCounters(Catalog next) {
    next.sequences()
        .changesSince(catalog().sequences())
        .come()
        .forEach(sequence -> keep(sequence.value()));
    for (Register.Item<QualifiedName, Table> table :
        next.tables().changesSince(catalog().tables()).come()) {
      table.value().spec().columns().stream()
          .map(Column::identity)
          .filter(Objects::nonNull)
          .forEach(identity -> keep(identity.counter()));
    }
  }

  /** Gives back the counter values of calls that were undone and will run again. */
  public static void rewindCounters(Workbench bench) {
    bench.movedCounters().drain(Sequence::rewind);
  }

  /** Notes that the commit has this many changes to rows, or to who holds them. */
  public void changed(int count) {
    assert isOwner();
    if (count > 0) {
      statistics.garbage().changed(count);
      open.changed = true;
    }
  }

  /** The digest of the commands since the last commit that went to a journal. */
  public long takeDigest() {
    long taken = open.digest;
    open.digest = 0;
    return taken;
  }

  /** Ends the open commit, if there is anything in it. */
  public void flush() {
    if (open.changed || !open.ended.isEmpty() || !open.counters.isEmpty()) {
      flush(null, true);
    }
  }

  private void flush(@Nullable CountDownLatch done, boolean withCounters) {
    assert isOwner();
    if (broken) {
      throw stopped;
    }
    long stamp = open.changed ? versions.seal() : versions.committed();
    open.changed = false;
    List<Call> calls = open.ended;
    if (journal == null && calls.size() == 1) {
      release(stamp, List.of(calls.remove(0)), done);
      return;
    }
    List<Call> next = new ArrayList<>(calls.size());
    boolean later = false;
    if (journal != null) {
      Map<Sequence, Sequence.Position> positions = Map.of();
      if (withCounters && !open.counters.isEmpty()) {
        positions = Maps.toMap(open.counters, Sequence::position);
        open.counters.clear();
      }
      later =
          journal.append(
              new PendingCommit(this, stamp, calls, takeDigest(), positions, catalog(), done));
    }
    open.ended = next;
    if (!later) {
      release(stamp, calls, done);
    }
  }

  /** Shows a durable commit to snapshots, and then answers its calls. */
  void release(long stamp, List<Call> calls, @Nullable CountDownLatch done) {
    if (stamp > versions.visible()) {
      versions.show(stamp);
      catalogs.shown(stamp);
    }
    answer(calls, done);
  }

  void answer(List<Call> calls, @Nullable CountDownLatch done) {
    courier.answer(calls);
    if (done != null) {
      done.countDown();
    }
  }

  /** Answers a call that has ended beside others, once all that it may have seen is durable. */
  public void answerWhenDurable(Call call) {
    if (journal == null) {
      courier.answer(List.of(call));
      return;
    }
    open();
    try {
      add(call);
      flush();
    } finally {
      close();
    }
  }

  /**
   * {@link #answerWhenDurable}, for an answer that shows no value of a counter, and so need not
   * wait for a sync of its own. Returns whether any counter is left for a later commit to log.
   */
  public boolean answerBeforeCounters(Call call) {
    if (journal == null) {
      answerNow(call);
      return false;
    }
    open();
    try {
      add(call);
      flush(null, false);
      return !open.counters.isEmpty();
    } finally {
      close();
    }
  }

  /** Lets a caller whose call has ended make it durable itself. It must not have the turn. */
  public void attend() {
    assert !isOwner();
    if (journal != null) {
      journal.attend();
    }
  }

  /** Answers a call that has seen only what is durable. */
  public void answerNow(Call call) {
    Journal judge = confirming;
    if (judge == null
        || !judge.append(new PendingCommit(this, 0, List.of(call), 0, Map.of(), catalog, null))) {
      courier.answer(List.of(call));
    }
  }

  /** Waits until every commit so far is visible and answered. The thread does not have the turn. */
  public void awaitAnswers(int lane) {
    CountDownLatch done = new CountDownLatch(1);
    turn.share(lane);
    open();
    try {
      flush(done, true);
    } catch (RuntimeException | Error failure) {
      stop(failure, List.of());
      return;
    } finally {
      close();
      turn.unshare(lane);
    }
    Uninterruptibles.awaitUninterruptibly(done);
  }

  /**
   * Refuses all calls from now on, and answers these and those of the open commit, unless the
   * journal has them. The thread has or shares the turn.
   */
  public void stop(Throwable cause, List<Call> underWay) {
    boolean first = !broken;
    broken = true;
    refusal.refuse(stopped);
    open();
    try {
      for (int i = 0; i < underWay.size(); i++) {
        CallState state = underWay.get(i).state();
        if (state == CallState.QUEUED
            || state == CallState.RUNNING
            || (state == CallState.ENDED
                && underWay.get(i).way() != Way.BATCH
                && !open.ended.contains(underWay.get(i)))) {
          abandon(underWay.get(i));
        }
      }
      while (!open.ended.isEmpty()) {
        abandon(open.ended.remove(open.ended.size() - 1));
      }
    } finally {
      close();
    }
    if (first) {
      LOG.error("The engine failed outside any call, and refuses all further calls", cause);
    }
  }

  private void abandon(Call call) {
    call.fail(stopped);
    courier.answer(List.of(call));
  }

  /** Throws if the rows in memory may not be those of the log, and so must not be saved. */
  public void checkWhole() {
    if (broken) {
      throw stopped;
    }
  }
}
