package io.dgcc.cluster.replica;

import com.google.common.base.Throwables;
import io.dgcc.session.Product;
import io.dgcc.storage.schema.Semantics;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.statemachine.SnapshotInfo;
import org.apache.ratis.statemachine.StateMachineStorage;
import org.apache.ratis.statemachine.TransactionContext;
import org.apache.ratis.statemachine.impl.BaseStateMachine;
import org.apache.ratis.util.LifeCycle;

/**
 * What Ratis calls back. It only notes how far the log is committed and what has happened, and the
 * {@link Replica} reads the log at its own pace. So no work of the engine's holds Ratis up.
 */
final class Machine extends BaseStateMachine {
  private final Checkpoints checkpoints;
  private final Runnable onChange;
  private final Consumer<Throwable> onFailure;
  private volatile long committed = -1;

  Machine(Checkpoints checkpoints, Runnable onChange, Consumer<Throwable> onFailure) {
    this.checkpoints = checkpoints;
    this.onChange = onChange;
    this.onFailure = onFailure;
  }

  long committed() {
    return committed;
  }

  @Override
  public void initialize(RaftServer server, RaftGroupId group, RaftStorage storage)
      throws IOException {
    getLifeCycle()
        .startAndTransition(
            () -> {
              super.initialize(server, group, storage);
              checkpoints.init(storage);
              startFromCheckpoint();
            },
            IOException.class);
  }

  private void startFromCheckpoint() {
    SnapshotInfo latest = checkpoints.getLatestSnapshot();
    if (latest != null) {
      setLastAppliedTermIndex(latest.getTermIndex());
      committed = latest.getIndex();
    }
  }

  @Override
  public StateMachineStorage getStateMachineStorage() {
    return checkpoints;
  }

  @Override
  public CompletableFuture<Message> applyTransaction(TransactionContext transaction) {
    notifyTermIndexUpdated(
        transaction.getLogEntry().getTerm(), transaction.getLogEntry().getIndex());
    return CompletableFuture.completedFuture(Message.EMPTY);
  }

  @Override
  public void notifyTermIndexUpdated(long term, long index) {
    updateLastAppliedTermIndex(term, index);
    committed = index;
    onChange.run();
  }

  /** Tells an operator which semantics version and release this node has. */
  @Override
  public CompletableFuture<Message> query(Message request) {
    return CompletableFuture.completedFuture(
        Message.valueOf(Semantics.CURRENT.number() + " " + Product.VERSION.versionString));
  }

  /** Comes when a checkpoint has arrived whole, and has not yet its place. */
  @Override
  public void pause() {
    if (getLifeCycle().compareAndTransition(LifeCycle.State.RUNNING, LifeCycle.State.PAUSING)) {
      getLifeCycle().transition(LifeCycle.State.PAUSED);
    }
    try {
      checkpoints.beginReceiving();
    } catch (IOException e) {
      onFailure.accept(e);
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void reinitialize() throws IOException {
    getLifeCycle()
        .startAndTransition(
            () -> {
              checkpoints.endReceiving();
              startFromCheckpoint();
            },
            IOException.class);
    onChange.run();
  }

  @Override
  public void notifyLeaderReady() {
    onChange.run();
  }

  @Override
  public void notifyNotLeader(Collection<TransactionContext> pending) {
    onChange.run();
  }

  @Override
  public void notifyLogFailed(Throwable cause, LogEntryProto entry) {
    onFailure.accept(
        new IOException(
            "its log could not be written: " + Throwables.getRootCause(cause).getMessage(), cause));
  }
}
