package io.dgcc.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Stopwatch;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.dgcc.bench.run.Jvm;
import io.dgcc.bench.workload.Statements;
import io.dgcc.cluster.Node;
import io.dgcc.cluster.group.ClusterKey;
import io.dgcc.cluster.group.Peers;
import io.dgcc.server.Server;
import io.dgcc.server.ServerOptions;
import io.dgcc.session.Address;
import io.dgcc.session.login.Verifier;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;

/** Three nodes, each in a JVM of its own, which ends with its input. */
public final class DgccCluster implements AutoCloseable {
  public static final int NODES = 3;

  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final Jvm jvm;
  private final Path folder;
  private final String settings;
  private final String password = UUID.randomUUID().toString();

  /** The nodes' ports for clients, and then those for one another. */
  private final List<Integer> ports = new ArrayList<>();

  private final Map<Integer, Process> running = new TreeMap<>();

  /** Makes one whose nodes are not started yet. */
  public DgccCluster(Jvm jvm, Path folder, String settings) throws IOException {
    this.jvm = jvm;
    this.folder = folder.toAbsolutePath();
    this.settings = settings;
    ClusterKey.generate(folder.resolve("key"));
    while (ports.size() < 2 * NODES) {
      try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
        if (!ports.contains(free.getLocalPort())) {
          ports.add(free.getLocalPort());
        }
      }
    }
  }

  public static void main(String[] arguments) throws IOException {
    String user =
        "CREATE USER IF NOT EXISTS dgcc VERIFIER '"
            + Verifier.of(Objects.requireNonNull(System.getenv(DgccServer.PASSWORD)))
            + "' ADMIN";
    Node node =
        Node.start(
            new Node.Options(
                Address.parse(arguments[0], new Properties()),
                arguments[1],
                Peers.parse(arguments[2]),
                ClusterKey.read(Path.of(arguments[3])),
                database -> database.run(user),
                System.err::println));
    var unused =
        node.stopped()
            .exceptionally(
                cause -> {
                  System.err.println("Node " + arguments[1] + " has stopped: " + cause);
                  Runtime.getRuntime().halt(1);
                  return null;
                });
    Server.start(node::database, new ServerOptions().port(Integer.parseInt(arguments[4])));
    System.out.println("listening");
    System.in.transferTo(OutputStream.nullOutputStream());
    Runtime.getRuntime().halt(0);
  }

  public void startAll() throws IOException, InterruptedException {
    for (int node = 0; node < NODES; node++) {
      start(node);
    }
    for (int node = 0; node < NODES; node++) {
      awaitCurrent(node);
    }
  }

  /** Starts a node, and returns once it listens. */
  public void start(int node) throws IOException {
    ProcessBuilder builder =
        jvm.command(
                DgccCluster.class,
                "jdbc:dgcc:file:" + directory(node) + settings,
                String.valueOf(node),
                IntStream.range(0, NODES)
                    .mapToObj(each -> each + "=127.0.0.1:" + ports.get(NODES + each))
                    .collect(joining(",")),
                folder.resolve("key").toString(),
                ports.get(node).toString())
            .redirectInput(ProcessBuilder.Redirect.PIPE)
            .redirectOutput(ProcessBuilder.Redirect.PIPE);
    builder.environment().put(DgccServer.PASSWORD, password);
    Process process = builder.start();
    running.put(node, process);
    if (process.inputReader(UTF_8).readLine() == null) {
      throw new IOException("Node " + node + " did not start");
    }
  }

  private Path directory(int node) {
    return folder.resolve("node" + node);
  }

  public void kill(int node) {
    Objects.requireNonNull(running.remove(node)).destroyForcibly().onExit().join();
  }

  public void wipe(int node) throws IOException {
    kill(node);
    MoreFiles.deleteRecursively(directory(node), RecursiveDeleteOption.ALLOW_INSECURE);
  }

  public long pid(int node) {
    return Objects.requireNonNull(running.get(node)).pid();
  }

  /** The URL with which the driver finds the leader. */
  public String url() {
    return url(ports.subList(0, NODES));
  }

  public String url(int node, String reads) {
    return url(List.of(ports.get(node))) + ";reads=" + reads;
  }

  private String url(List<Integer> at) {
    return at.stream()
            .map(port -> "127.0.0.1:" + port)
            .collect(joining(",", "jdbc:dgcc:tcp://", "/dgcc;user=dgcc;password="))
        + password;
  }

  public int leader() throws SQLException {
    try (Connection connection = DriverManager.getConnection(url())) {
      return (int)
          new Statements(connection).number("SELECT CAST(node AS INT) FROM sys.cluster WHERE self");
    }
  }

  public void awaitCurrent(int node) throws IOException, InterruptedException {
    Stopwatch watch = Stopwatch.createStarted();
    while (true) {
      try (Connection connection = DriverManager.getConnection(url(node, "current"));
          Statement statement = connection.createStatement()) {
        statement.execute("SELECT 1");
        return;
      } catch (SQLException e) {
        if (watch.elapsed().compareTo(PATIENCE) > 0
            || !running.values().stream().allMatch(Process::isAlive)) {
          throw new IOException("Node " + node + " does not serve: " + e.getMessage(), e);
        }
        Thread.sleep(200);
      }
    }
  }

  @Override
  public void close() {
    List.copyOf(running.keySet()).forEach(this::kill);
  }
}
