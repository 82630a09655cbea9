package io.dgcc.cli;

import io.dgcc.cluster.Node;
import io.dgcc.cluster.group.Group;
import io.dgcc.cluster.group.Peers;
import io.dgcc.server.Server;
import io.dgcc.session.Address;
import io.dgcc.session.Database;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The node that {@code dgcc serve --node} runs. Only this class loads the cluster's. */
final class NodeService {
  private static final int FEWEST_NODES = 3;

  private final Node.Options options;
  private volatile @Nullable Node node;

  NodeService(
      Address database,
      String name,
      ClusterOptions cluster,
      Consumer<Database> onLeading,
      Consumer<String> report) {
    // Before the server, whose Netty would have SLF4J complain.
    Group.prepareJvm();
    Peers peers = cluster.peers();
    if (peers.addresses().size() < FEWEST_NODES) {
      throw SqlState.INVALID_VALUE.error(
          "--cluster must name three nodes or more, since fewer cannot lose one");
    }
    options = new Node.Options(database, name, peers, cluster.key(), onLeading, report);
  }

  Database database() {
    Node started = node;
    if (started == null) {
      throw SqlState.NOT_LEADER.error("This node is starting");
    }
    return started.database();
  }

  /**
   * Runs the node until it is asked to stop, or cannot go on. The server drains first, while the
   * node can still answer what is running.
   */
  void run(Server server, Runnable announce, CompletableFuture<?> stop) {
    try (Node started = Node.start(options);
        server) {
      node = started;
      server.accept();
      announce.run();
      CompletableFuture.anyOf(stop, started.stopped()).join();
    } catch (IOException e) {
      throw SqlState.IO_FAILED.error(ClusterOptions.describe(e), e);
    } catch (CompletionException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw SqlState.IO_FAILED.error(
          "Node " + options.name() + " has stopped: " + ClusterOptions.describe(cause), cause);
    }
  }
}
