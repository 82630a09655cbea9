package io.dgcc.cluster;

import io.dgcc.cluster.group.Group;
import io.dgcc.cluster.group.Membership;
import io.dgcc.server.Server;
import io.dgcc.server.ServerOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Three {@link Nodes}, each with a server that clients reach directly or through a {@link Tap}. */
final class ServedNodes implements AutoCloseable {
  static final List<String> NAMES = List.of("a", "b", "c");
  static final String LOGIN = ";user=dgcc;password=secret";

  final Nodes nodes;
  final Map<String, Tap> taps = new TreeMap<>();
  final Map<String, Server> servers = new TreeMap<>();
  private final Map<String, Integer> ports = new TreeMap<>();

  ServedNodes(Path folder) throws IOException {
    nodes = new Nodes(folder, "a", "b", "c");
    for (String name : NAMES) {
      taps.put(name, new Tap());
      start(name);
    }
    NAMES.forEach(name -> nodes.read(name, "SELECT 1"));
  }

  void start(String name) throws IOException {
    nodes.start(name);
    int port = ports.getOrDefault(name, 0);
    servers.put(name, Server.start(nodes.node(name)::database, new ServerOptions().port(port)));
    ports.put(name, servers.get(name).port());
    taps.get(name).leadTo(servers.get(name).port());
  }

  /** The node goes first, so that the server has nothing left to finish. */
  void stop(String name) throws IOException {
    nodes.stop(name);
    servers.remove(name).close();
  }

  /** The servers' own addresses, with commas between. */
  String hosts() {
    return join(servers.values().stream().map(Server::port));
  }

  private static String join(Stream<Integer> ports) {
    return ports.map(port -> "127.0.0.1:" + port).collect(Collectors.joining(","));
  }

  Connection direct(String settings) throws SQLException {
    return DriverManager.getConnection("jdbc:dgcc:tcp://" + hosts() + "/dgcc" + LOGIN + settings);
  }

  Connection tapped(String settings) throws SQLException {
    return DriverManager.getConnection(
        "jdbc:dgcc:tcp://"
            + join(taps.values().stream().map(Tap::port))
            + "/dgcc"
            + LOGIN
            + settings);
  }

  void cutAll() throws IOException {
    for (Tap tap : taps.values()) {
      tap.cut();
    }
  }

  /** Has another node lead. */
  void changeLeader() {
    changeLeader(nodes.follower());
  }

  void changeLeader(String next) {
    nodes.eventually(
        () -> {
          new Membership(Group.reach(nodes.peers(), nodes.key), Duration.ofSeconds(30))
              .transfer(next);
          return nodes.run(next, "leader", "SELECT 1");
        });
  }

  @Override
  public void close() throws IOException {
    for (Tap tap : taps.values()) {
      tap.close();
    }
    nodes.close();
    servers.values().forEach(Server::close);
  }
}
