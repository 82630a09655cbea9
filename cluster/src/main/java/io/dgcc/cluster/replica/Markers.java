package io.dgcc.cluster.replica;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.cluster.group.Group;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.apache.ratis.client.RaftClient;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Finds out how far the log was committed at some moment, with no trust in clocks or in who seems
 * to lead: it has a marker committed after that moment. All who wait share the next marker.
 */
final class Markers implements Runnable {
  private final Group group;
  private final RaftServer.Division division;
  private final LongSupplier committedHere;

  // Its own thread's.
  private @Nullable RaftPeer leader;
  private @Nullable RaftClient client;

  // This object's monitor guards these.
  private @Nullable CompletableFuture<Long> wanted;
  private boolean closed;

  Markers(Group group, RaftServer.Division division, LongSupplier committedHere) {
    this.division = division;
    this.group = group;
    this.committedHere = committedHere;
  }

  /** The index of an entry that follows all that has been committed by now. */
  synchronized CompletableFuture<Long> next() {
    if (wanted == null) {
      wanted = new CompletableFuture<>();
      notifyAll();
    }
    return wanted;
  }

  @Override
  public void run() {
    try {
      for (CompletableFuture<Long> round = take(); round != null; round = take()) {
        try {
          long index = append();
          round.complete(index);
          // A follower learns of a commit from the next entry, or else only from a heartbeat.
          if (committedHere.getAsLong() < index && !isWanted()) {
            append();
          }
        } catch (IOException | RuntimeException e) {
          round.completeExceptionally(e);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      disconnect();
    }
  }

  /** Has the node that this one takes for the leader commit a marker, and returns its index. */
  @CanIgnoreReturnValue
  private long append() throws IOException {
    RaftPeerId id = division.getInfo().getLeaderId();
    RaftPeer now = id == null ? null : division.getRaftConf().getPeer(id);
    if (now == null) {
      throw new IOException("There is no leader");
    } else if (client == null || !now.equals(leader)) {
      disconnect();
      leader = now;
      client = group.clientOf(now);
    }
    RaftClient asking = client;
    try {
      return Group.ask(() -> asking.io().send(Message.valueOf(Entries.marker()))).getLogIndex();
    } catch (IOException e) {
      disconnect();
      throw e;
    }
  }

  private void disconnect() {
    IOUtils.cleanup(null, client);
    client = null;
  }

  private synchronized boolean isWanted() {
    return wanted != null;
  }

  private synchronized @Nullable CompletableFuture<Long> take() throws InterruptedException {
    while (wanted == null && !closed) {
      wait();
    }
    CompletableFuture<Long> taken = closed ? null : wanted;
    wanted = null;
    return taken;
  }

  synchronized void close() {
    closed = true;
    notifyAll();
  }
}
