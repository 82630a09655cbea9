package io.dgcc.cluster;

import io.dgcc.cluster.group.ClusterKey;
import io.dgcc.cluster.group.Formation;
import io.dgcc.cluster.group.Group;
import io.dgcc.cluster.group.Peers;
import io.dgcc.cluster.replica.Replica;
import io.dgcc.session.Address;
import io.dgcc.session.Database;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.nio.file.Files;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One node of a cluster, from its start until it is closed or cannot go on. */
public final class Node implements AutoCloseable {
  /**
   * What a node is.
   *
   * @param database its directory, as a {@code file:} URL with the settings of its engine
   * @param peers itself and the nodes that it asks first. The members are in the cluster's log
   * @param onLeading prepares a database that is about to take writes, as by making its first user
   * @param report takes a line for the operator
   */
  public record Options(
      Address database,
      String name,
      Peers peers,
      ClusterKey key,
      Consumer<Database> onLeading,
      Consumer<String> report) {}

  private final Options options;
  private final CompletableFuture<@Nullable Void> stopped = new CompletableFuture<>();
  private final Replica replica;
  private final Formation formation;
  private final Home home;

  private boolean closed;

  private Node(Options options) throws IOException {
    this.options = options;

    if (!options.peers.addresses().containsKey(options.name)) {
      throw new IOException(
          "Node " + options.name + " is not one of " + options.peers.addresses().keySet());
    }
    home = new Home(options.database, options.name, options.peers);
    try {
      replica = new Replica(options.database, home.seed, new Duties());
      formation =
          new Formation(
              home.path,
              options.name,
              options.peers,
              options.key,
              options.database.checkpointBytes(),
              Files.exists(home.seed),
              replica.stateMachine(),
              this::report);
    } catch (IOException | RuntimeException e) {
      home.close();
      throw e;
    }
  }

  /** Starts a node, which finds its cluster in the background. */
  public static Node start(Options options) throws IOException {
    Group.prepareJvm();
    Node node = new Node(options);
    Thread joiner = new Thread(node::join, "dgcc-joiner");
    joiner.setDaemon(true);
    joiner.start();
    return node;
  }

  private void join() {
    try {
      Group entered = formation.enter();
      synchronized (this) {
        if (closed) {
          return;
        }
        replica.start(formation.division(entered), entered);
      }
      formation.complete(entered);
    } catch (IOException | RuntimeException e) {
      stopped.completeExceptionally(e);
    }
  }

  private void report(String event) {
    options.report.accept("Node " + options.name + " " + event);
  }

  /** The database that clients may connect to now. It is another after each change of leader. */
  public Database database() {
    if (stopped.isDone()) {
      throw SqlState.NOT_LEADER.error("This node has stopped");
    }
    return replica.database();
  }

  /**
   * Completes when the node serves no more, with the cause if it failed. It must then be closed.
   */
  public CompletableFuture<@Nullable Void> stopped() {
    return stopped;
  }

  /** Stops the node. A leader first names its successor, so that nobody waits for a timeout. */
  @Override
  public synchronized void close() throws IOException {
    if (!closed) {
      closed = true;
      stopped.complete(null);
      try (home;
          formation) {
        replica.close();
        formation.handOver();
      }
    }
  }

  private final class Duties implements Replica.Owner {
    @Override
    public boolean mayLead() {
      return !formation.isFounding();
    }

    @Override
    public void leading(Database database) {
      options.onLeading.accept(database);
    }

    @Override
    public void report(String event) {
      Node.this.report(event);
    }

    @Override
    public void stop(@Nullable Throwable cause) {
      if (cause == null) {
        stopped.complete(null);
      } else {
        stopped.completeExceptionally(cause);
      }
    }
  }
}
