package io.dgcc.cluster.replica;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Stopwatch;
import com.google.common.base.Throwables;
import com.google.common.base.Verify;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import io.dgcc.cluster.group.Group;
import io.dgcc.engine.call.Haste;
import io.dgcc.recovery.Mirror;
import io.dgcc.recovery.checkpoint.Image;
import io.dgcc.session.Address;
import io.dgcc.session.Database;
import io.dgcc.session.monitor.Member;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.server.DivisionInfo;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.statemachine.StateMachine;
import org.apache.ratis.statemachine.impl.SingleFileSnapshotInfo;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link Copy} in step with the log, and with who leads.
 *
 * <p>One thread, the <em>applier</em>, goes round: it throws away an engine that has led and no
 * longer may, or that a checkpoint from the leader has overtaken; loads a new one; applies what is
 * committed; and, if Ratis has made this node the leader, proposes an epoch. Once it has applied
 * that entry itself, its engine has all that any earlier leader committed, and leads.
 */
public final class Replica {
  /** How long a read waits for the cluster before it is refused. */
  private static final long READ_WAIT_NANOS = TimeUnit.SECONDS.toNanos(3);

  private static final long IDLE_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
  private static final int ROUND_BYTES = 4 << 20;

  /** What a node does on its copy's behalf. */
  public interface Owner {
    /** Whether the cluster has the nodes that it must have before it takes a call. */
    boolean mayLead();

    /** Prepares a database that is about to take writes. It may run statements. */
    void leading(Database database);

    /** Tells the operator of a change. */
    void report(String event);

    /** Hears that the node cannot go on or, with null, that SQL has shut it down. */
    void stop(@Nullable Throwable cause);
  }

  private final Address address;
  private final Owner owner;
  private final Checkpoints checkpoints;
  private final Machine machine;
  private final Compactor compactor;
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          new ThreadFactoryBuilder().setNameFormat("dgcc-cluster-%d").setDaemon(true).build());
  private final Thread applier = new Thread(this::run, "dgcc-applier");
  private final ClientId client = ClientId.randomId();
  private final AtomicLong calls = new AtomicLong();

  /** Notified when more has been applied, or a copy is gone. */
  private final Object progress = new Object();

  private RaftServer.@Nullable Division division;
  private @Nullable Markers markers;
  private volatile @Nullable Database database;
  private volatile @Nullable Copy copy;
  private volatile boolean closing;

  /** The copy that has been current once. Before that it may not even know its users. */
  private volatile @Nullable Copy serving;

  // The applier's own.
  private long proposedEpoch;
  private long proposedTerm;
  private CompletableFuture<?> proposal = CompletableFuture.completedFuture(null);

  /**
   * Makes one for databases with the settings of an address, which starts from {@code seed} if that
   * exists.
   */
  public Replica(Address address, Path seed, Owner owner) {
    this.address = address;
    this.owner = owner;
    checkpoints = new Checkpoints(seed);
    machine = new Machine(checkpoints, this::wake, owner::stop);
    compactor =
        new Compactor(
            checkpoints,
            address.checkpointBytes(),
            index -> {
              var unused = division().getRaftLog().purge(index);
            },
            owner::report,
            threads);
    applier.setDaemon(true);
  }

  /** Writes a database as a cluster's first checkpoint. */
  public static void writeSeed(Database first, Path file) throws IOException {
    try (Image image = first.engine().pause(Image::new)) {
      new Mirror(first.engine(), first.language())
          .save(image, Position.START.toNote(new Receipts()), file);
    }
  }

  public StateMachine stateMachine() {
    return machine;
  }

  /** Begins to apply the log of a group that Ratis has started. */
  public void start(RaftServer.Division started, Group group) {
    division = started;
    markers = new Markers(group, started, machine::committed);
    threads.execute(markers);
    applier.start();
  }

  /** The database that clients may connect to now. */
  public Database database() {
    Database now = database;
    if (now == null || !Objects.equals(now.replication(), serving)) {
      throw SqlState.NOT_LEADER.error(
          "This node is catching up with the cluster, or cannot reach a majority of it");
    }
    return now;
  }

  private RaftServer.Division division() {
    return requireNonNull(division);
  }

  Compactor compactor() {
    return compactor;
  }

  private void wake() {
    LockSupport.unpark(applier);
  }

  private void run() {
    try {
      while (!closing) {
        if (!division().getInfo().getLifeCycleState().isClosingOrClosed()) {
          step();
        } else if (!closing) {
          throw new IOException(
              "its part in the consensus has ended, as when it is removed from the cluster or its disk fails");
        }
      }
    } catch (IOException | RuntimeException | Error e) {
      if (!closing) {
        owner.stop(e);
      }
    } finally {
      discard();
    }
  }

  private void step() throws IOException {
    Copy now = copy;
    RaftJournal journal = now == null ? null : now.journal();
    if (now != null && journal != null && (now.isLost() || !isLeaderIn(proposedTerm))) {
      owner.report("no longer leads, and loads what was committed");
      discard();
    } else if (now == null || checkpoints.index() > now.appliedIndex()) {
      discard();
      load();
    } else if (!applyCommitted(now)) {
      if (journal == null) {
        seekLead(now);
      }
      LockSupport.parkNanos(this, IDLE_NANOS);
    }
  }

  private boolean isLeaderIn(long term) {
    return division().getInfo().isLeader() && division().getInfo().getCurrentTerm() == term;
  }

  private void load() throws IOException {
    Stopwatch watch = Stopwatch.createStarted();
    Database fresh =
        Database.replica(address, (engine, language) -> new Copy(this, engine, language));
    Copy loading = (Copy) requireNonNull(fresh.replication());
    database = fresh;
    copy = loading;
    proposedEpoch = 0;
    SingleFileSnapshotInfo checkpoint = checkpoints.getLatestSnapshot();
    if (checkpoint != null) {
      try {
        loading.load(checkpoint);
      } catch (IOException e) {
        if (!checkpoints.mayHold(checkpoint.getIndex() + 1)) {
          throw e;
        }
        discard();
        return;
      }
    }
    compactor.loaded(watch.elapsed().toMillis());
    threads.execute(() -> serveOnceCurrent(loading));
  }

  private void serveOnceCurrent(Copy loaded) {
    while (loaded.equals(copy) && loaded.journal() == null) {
      try {
        awaitCurrent(loaded);
        // The first leader makes the first user.
        if (!requireNonNull(database).users().isEmpty()) {
          serve(loaded);
          owner.report("is current, and serves");
          return;
        }
      } catch (RuntimeException notYet) {
        // There is no leader, or this node is still far behind.
      }
      LockSupport.parkNanos(IDLE_NANOS);
    }
  }

  private void serve(Copy ready) {
    synchronized (progress) {
      if (ready.equals(copy)) {
        serving = ready;
      }
    }
  }

  private void discard() {
    Database old = database;
    synchronized (progress) {
      copy = null;
      serving = null;
      database = null;
      progress.notifyAll();
    }
    if (old != null) {
      old.engine().refuse(RaftJournal.deposed());
      old.close();
    }
  }

  /**
   * Hears that a copy's database is closing, which if it is not by this node's doing is by SQL's.
   */
  void closed(Copy closed) {
    if (closed.equals(copy)) {
      owner.stop(null);
    }
  }

  /** Applies some of what is committed, and returns whether there was any. */
  private boolean applyCommitted(Copy now) throws IOException {

    List<LogEntryProto> entries = new ArrayList<>();
    long first = now.appliedIndex() + 1;
    long committed = machine.committed();
    if (checkpoints.index() >= first) {
      // One has just arrived. It is committed, while the entries that it replaces may never be.
      return true;
    }
    long bytes = 0;
    for (long index = first; index <= committed && bytes < ROUND_BYTES; index++) {
      LogEntryProto entry = entryAt(index);
      if (entry == null) {
        if (!checkpoints.mayHold(index)) {
          throw new IOException(
              "neither its log nor its checkpoint has entry "
                  + index
                  + "; empty its directory, and it will catch up");
        }
        break;
      }
      entries.add(entry);
      bytes += entry.getSerializedSize();
    }
    if (entries.isEmpty()) {
      return false;
    }
    try {
      now.apply(entries);
    } catch (DbException e) {
      if (!e.is(SqlState.FILE_DAMAGED)) {
        throw e;
      }
      throw new IOException(
          "its data differs from the leader's after entry "
              + (first - 1)
              + " ("
              + Throwables.getRootCause(e).getMessage()
              + "); empty its directory, and it will catch up",
          e);
    }
    synchronized (progress) {
      progress.notifyAll();
    }
    List<LogEntryProto> applied = entries.subList(0, (int) (now.appliedIndex() - first + 1));
    compactor.grew(
        now, applied.size(), applied.stream().mapToLong(LogEntryProto::getSerializedSize).sum());
    if (now.journal() == null
        && proposedEpoch != 0
        && now.position().epoch() == proposedEpoch
        && isLeaderIn(proposedTerm)) {
      lead(now);
    }
    return true;
  }

  /** Null if the log lacks it, as when its file is dropped for a checkpoint while it is read. */
  private @Nullable LogEntryProto entryAt(long index) throws IOException {
    try {
      return division().getRaftLog().get(index);
    } catch (IOException e) {
      if (checkpoints.mayHold(index)) {
        return null;
      }
      throw e;
    }
  }

  private void seekLead(Copy now) {
    DivisionInfo info = division().getInfo();
    boolean pending =
        proposedEpoch != 0
            && proposedTerm == info.getCurrentTerm()
            && !proposal.isCompletedExceptionally()
            && !(proposal.isDone()
                && now.appliedIndex() >= division().getRaftLog().getLastCommittedIndex());
    if (!pending && info.isLeader() && info.isLeaderReady() && owner.mayLead()) {
      proposedEpoch = new SecureRandom().nextLong() | 1;
      proposedTerm = info.getCurrentTerm();
      proposal = append(Entries.begin(proposedEpoch, now.position().semantics()));
    }
  }

  private void lead(Copy now) {
    RaftJournal journal = new RaftJournal(proposedEpoch, this::append, this::wake);
    Database leading = requireNonNull(database);
    long term = proposedTerm;
    now.lead(journal);
    threads.execute(journal::propose);
    threads.execute(
        () -> {
          try {
            leading.forgetLastConnections();
            now.opened();
            owner.leading(leading);
            serve(now);
            owner.report("leads, in term " + term);
          } catch (RuntimeException | Error e) {
            if (!journal.isStopped() && now.equals(copy)) {
              owner.stop(e);
            }
          }
        });
  }

  /** Appends an entry as the leader. The future fails if the entry may never commit. */
  private CompletableFuture<?> append(ByteString entry) {
    RaftClientRequest request =
        RaftClientRequest.newBuilder()
            .setClientId(client)
            .setServerId(division().getId())
            .setGroupId(division().getGroup().getGroupId())
            .setCallId(calls.incrementAndGet())
            .setMessage(Message.valueOf(entry))
            .setType(RaftClientRequest.writeRequestType())
            .build();
    try {
      return division()
          .getRaftServer()
          .submitClientRequestAsync(request)
          .thenAccept(reply -> Verify.verify(reply.isSuccess()));
    } catch (IOException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  /**
   * A follower asks the cluster. A leader's journal proves afterwards that it led, but a follower
   * may show a commit before the leader's engine does, so the leader waits for what Ratis has
   * committed.
   */
  void awaitCurrent(Copy asking) {
    long index = division().getRaftLog().getLastCommittedIndex();
    if (asking.journal() != null && asking.appliedIndex() >= index) {
      return;
    }
    Haste.check();
    long endNanos = System.nanoTime() + READ_WAIT_NANOS;
    try {
      if (asking.journal() == null) {
        index = marker(endNanos);
      }
      synchronized (progress) {
        while (asking.appliedIndex() < index) {
          long leftNanos = endNanos - System.nanoTime();
          if (leftNanos <= 0 || !asking.equals(copy)) {
            throw SqlState.NOT_LEADER.error(
                "This node is too far behind the cluster to serve a current read");
          }
          TimeUnit.NANOSECONDS.timedWait(progress, leftNanos);
        }
      }
    } catch (TimeoutException e) {
      throw SqlState.NOT_LEADER.error(
          "This node cannot reach a leader, and so cannot tell whether its data is current", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw SqlState.CANCELLED.error("The read was interrupted");
    }
  }

  /** An election may be under way, so a marker that fails is tried again. */
  private long marker(long endNanos) throws InterruptedException, TimeoutException {
    while (true) {
      try {
        return requireNonNull(markers)
            .next()
            .get(endNanos - System.nanoTime(), TimeUnit.NANOSECONDS);
      } catch (ExecutionException e) {
        if (System.nanoTime() + IDLE_NANOS > endNanos) {
          throw new TimeoutException(e.getMessage());
        }
        TimeUnit.NANOSECONDS.sleep(IDLE_NANOS);
      }
    }
  }

  boolean knowsLeader() {
    return division().getInfo().getLeaderId() != null;
  }

  List<Member> members() {
    DivisionInfo info = division().getInfo();
    return Group.members(
        division().getRaftConf().getCurrentPeers(),
        division().getCommitInfos(),
        division().getId(),
        info.getCurrentRole(),
        info.getLeaderId(),
        info.getCurrentTerm());
  }

  /** Closes the database, and ends the threads. */
  public void close() {
    closing = true;
    wake();
    if (markers != null) {
      markers.close();
      Uninterruptibles.joinUninterruptibly(applier);
    }
    threads.shutdown();
  }
}
