package io.dgcc.cluster;

import com.google.common.base.Joiner;
import com.google.common.base.Stopwatch;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.cluster.group.ClusterKey;
import io.dgcc.cluster.group.Peers;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ast.Control;
import io.dgcc.session.Address;
import io.dgcc.session.Client;
import io.dgcc.session.Command;
import io.dgcc.session.Database;
import io.dgcc.session.Runner;
import io.dgcc.session.Setting;
import io.dgcc.session.login.Verifier;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;

/** The nodes of a cluster on loopback, in this JVM. */
final class Nodes implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  final Path folder;
  final ClusterKey key;
  final List<String> events = new CopyOnWriteArrayList<>();
  private final Map<String, String> addresses = new TreeMap<>();
  private final Map<String, Node> running = new TreeMap<>();

  Nodes(Path folder, String... names) throws IOException {
    this.folder = folder;
    ClusterKey.generate(folder.resolve("key"));
    key = ClusterKey.read(folder.resolve("key"));
    for (String name : names) {
      reserve(name);
    }
  }

  /** Finds an address for a node, and returns the node as NAME=ADDRESS. */
  @CanIgnoreReturnValue
  String reserve(String name) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      addresses.put(name, "127.0.0.1:" + free.getLocalPort());
    }
    return name + "=" + addresses.get(name);
  }

  Peers peers() {
    return Peers.parse(Joiner.on(',').withKeyValueSeparator('=').join(addresses));
  }

  String url(String name) {
    return "jdbc:dgcc:file:" + folder.resolve(name) + ";checkpointSize=2M";
  }

  void start(String... names) throws IOException {
    for (String name : names) {
      running.put(
          name,
          Node.start(
              new Node.Options(
                  Address.parse(url(name), new Properties()),
                  name,
                  peers(),
                  key,
                  Nodes::makeFirstUser,
                  events::add)));
    }
  }

  private static void makeFirstUser(Database database) {
    database.run("CREATE USER IF NOT EXISTS dgcc VERIFIER '" + Verifier.of("secret") + "' ADMIN");
  }

  Node node(String name) {
    return running.get(name);
  }

  void stop(String name) throws IOException {
    running.remove(name).close();
  }

  void wipe(String name) throws IOException {
    stop(name);
    MoreFiles.deleteRecursively(folder.resolve(name), RecursiveDeleteOption.ALLOW_INSECURE);
  }

  /** Runs a statement on a node, and gives the first value of its result. */
  @CanIgnoreReturnValue
  String run(String name, String reads, String sql) {
    Client client = Client.logIn(node(name).database(), "dgcc", Map.of(Setting.READS, reads));
    try {
      Command command = Command.of(client, sql);
      Control control = command.control();
      if (control != null) {
        new Runner(client).control(control, command.arguments());
        return "";
      }
      List<Rows> results = new Runner(client).call(command, false).results();
      return results.isEmpty() ? "" : String.valueOf(results.get(0).rows().get(0)[0]);
    } finally {
      client.close();
    }
  }

  /** The same as a current read, once the node can serve one. */
  String read(String name, String sql) {
    return eventually(() -> run(name, "current", sql));
  }

  String leader() {
    return eventually(
        () -> {
          for (String name : running.keySet()) {
            try {
              run(name, "leader", "SELECT 1");
              return name;
            } catch (DbException notIt) {
              // Another may be.
            }
          }
          throw SqlState.NOT_LEADER.error("No node leads");
        });
  }

  String follower() {
    String leader = leader();
    return Iterables.find(running.keySet(), name -> !name.equals(leader));
  }

  /** Runs a statement on the leader. It must bear being run twice, should the leader change. */
  void write(String sql) {
    eventually(() -> run(leader(), "leader", sql));
  }

  @CanIgnoreReturnValue
  <T> T eventually(Callable<T> work) {
    Stopwatch watch = Stopwatch.createStarted();
    while (true) {
      running.values().forEach(node -> node.stopped().getNow(null));
      try {
        return work.call();
      } catch (Exception e) {
        boolean passing =
            !(e instanceof DbException known)
                || known.is(SqlState.NOT_LEADER)
                || known.is(SqlState.OUTCOME_UNKNOWN);
        if (!passing || watch.elapsed().compareTo(PATIENCE) > 0) {
          throw new AssertionError(events + " " + Maps.transformValues(running, Node::stopped), e);
        }
        Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(100));
      }
    }
  }

  @Override
  public void close() throws IOException {
    stopAll();
  }

  void stopAll() throws IOException {
    for (String name : List.copyOf(running.keySet())) {
      stop(name);
    }
  }
}
