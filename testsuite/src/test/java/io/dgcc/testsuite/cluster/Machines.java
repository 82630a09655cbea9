package io.dgcc.testsuite.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Table;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.cli.Main;
import io.dgcc.cli.output.Streams;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Processes of {@code dgcc serve}, with a {@link Link} from each to each.
 *
 * <p>All nodes are at {@code localhost}, which each JVM's own hosts file makes another address of
 * loopback. There a node finds its own port, and its links at the others' ports.
 */
final class Machines implements AutoCloseable {
  private static final String PASSWORD = "secret";
  private static final String OPERATOR = "operator";
  private static final Pattern LEADS = Pattern.compile("Node (\\w+) leads, in term (\\d+)");

  /** The members, and one more machine that may take a member's place. */
  final List<String> names = new ArrayList<>();

  final List<String> members = new CopyOnWriteArrayList<>();

  /** What the nodes have printed. */
  final List<String> lines = new CopyOnWriteArrayList<>();

  final Table<String, String, Link> links = HashBasedTable.create();

  private final Path folder;
  private final Map<String, Integer> nodePorts = new HashMap<>();
  private final Map<String, Integer> clientPorts = new HashMap<>();
  private final Map<String, Process> running = new ConcurrentHashMap<>();

  private final Thread orphanWatch = new Thread(this::killAll);

  record Outcome(int status, String text) {}

  Machines(Path folder, int count) throws IOException {
    this.folder = folder;
    // A port that the system chose could go to some connection while its node was down.
    int port = 20_000 + (int) (ProcessHandle.current().pid() % 500) * 20;
    for (char letter = 'a'; letter <= 'a' + count; letter++) {
      String name = String.valueOf(letter);
      names.add(name);
      nodePorts.put(name, freeAfter(port));
      port = freeAfter(nodePorts.get(name));
      clientPorts.put(name, port);
    }
    members.addAll(names.subList(0, count));
    for (String to : names) {
      Files.writeString(folder.resolve(to + ".hosts"), host(to) + " localhost\n");
      link(OPERATOR, to);
      for (String from : names) {
        if (!from.equals(to)) {
          link(from, to);
        }
      }
    }
    Runtime.getRuntime().addShutdownHook(orphanWatch);
    assertEquals(new Outcome(0, ""), dgcc(List.of("keygen", folder.resolve("key").toString())));
  }

  private static int freeAfter(int port) throws IOException {
    try (ServerSocket free = new ServerSocket(port + 1, 1, InetAddress.getLoopbackAddress())) {
      return free.getLocalPort();
    } catch (BindException taken) {
      return freeAfter(port + 1);
    }
  }

  private String host(String name) {
    return "127.0.0." + (names.indexOf(name) + 2);
  }

  private void link(String from, String to) throws IOException {
    int port = nodePorts.get(to);
    links.put(
        from,
        to,
        new Link(new InetSocketAddress(host(from), port), new InetSocketAddress(host(to), port)));
  }

  String address(String name) {
    return name + "=localhost:" + nodePorts.get(name);
  }

  Path directory(String name) {
    return folder.resolve(name);
  }

  private List<String> clusterOptions(Collection<String> nodes) {
    return List.of(
        "--cluster",
        nodes.stream().map(this::address).collect(joining(",")),
        "--cluster-key",
        folder.resolve("key").toString());
  }

  void start(String name) throws IOException {
    Set<String> known = new TreeSet<>(members);
    known.add(name);
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-ea",
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-Xlog:disable",
                "-Djdk.net.hosts.file=" + folder.resolve(name + ".hosts"),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "serve",
                "--db",
                "jdbc:dgcc:file:" + directory(name) + ";checkpointSize=2M",
                "--port",
                clientPorts.get(name).toString(),
                "--node",
                name));
    command.addAll(clusterOptions(known));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("DGCC_PASSWORD", PASSWORD);
    Process process = builder.start();
    running.put(name, process);
    Thread reader = new Thread(() -> process.inputReader(UTF_8).lines().forEach(this::note));
    reader.setDaemon(true);
    // Killing a process closes its stream.
    reader.setUncaughtExceptionHandler((thread, closed) -> {});
    reader.start();
  }

  void note(String line) {
    lines.add(line);
    System.out.println(line);
  }

  /** Runs the command in this JVM. */
  private static Outcome dgcc(List<String> arguments) {
    StringWriter text = new StringWriter();
    int status =
        Main.run(
            new Streams(InputStream.nullInputStream(), text, new PrintWriter(text), false),
            arguments.toArray(String[]::new));
    return new Outcome(status, text.toString());
  }

  Outcome cluster(String... arguments) {
    List<String> all = new ArrayList<>(List.of("cluster", "--format", "csv", "--wait", "60"));
    all.addAll(List.of(arguments));
    all.addAll(clusterOptions(members));
    return dgcc(all);
  }

  /** The node that has said last that it leads. */
  String leader() {
    return lines.stream()
        .map(LEADS::matcher)
        .filter(Matcher::find)
        .max(Comparator.comparing(said -> Long.parseLong(said.group(2))))
        .orElseThrow()
        .group(1);
  }

  /** A connection to one node, which does not fail over. */
  Connection connect(String name, String reads) throws SQLException {
    return connect(List.of(name), ";networkTimeout=60000;reads=" + reads);
  }

  Connection connect(List<String> nodes, String settings) throws SQLException {
    return DriverManager.getConnection(
        nodes.stream()
                .map(name -> "127.0.0.1:" + clientPorts.get(name))
                .collect(joining(",", "jdbc:dgcc:tcp://", "/dgcc"))
            + settings,
        "dgcc",
        PASSWORD);
  }

  void kill(String name) throws InterruptedException {
    running.remove(name).destroyForcibly().waitFor();
  }

  void signal(String name, String signal) throws IOException, InterruptedException {
    run("sh", "-c", "kill -" + signal + " " + running.get(name).pid());
  }

  /** Has every write to a file fail from now on. */
  void fillDisk(String name) throws IOException, InterruptedException {
    run("prlimit", "--fsize=0", "--pid", String.valueOf(running.get(name).pid()));
  }

  private static void run(String... command) throws IOException, InterruptedException {
    assertEquals(0, new ProcessBuilder(command).inheritIO().start().waitFor());
  }

  @CanIgnoreReturnValue
  int awaitExit(String name) throws InterruptedException {
    assertTrue(running.get(name).waitFor(1, TimeUnit.MINUTES), name + " still runs");
    return running.remove(name).exitValue();
  }

  void checkRunning() {
    running.forEach((name, process) -> assertTrue(process.isAlive(), name + " has stopped"));
  }

  void heal() {
    for (Link link : links.values()) {
      link.holdsRequests = false;
      link.holdsReplies = false;
    }
  }

  private void killAll() {
    running.values().forEach(process -> process.destroyForcibly().onExit().join());
  }

  @Override
  public void close() throws IOException {
    Runtime.getRuntime().removeShutdownHook(orphanWatch);
    killAll();
    for (Link link : links.values()) {
      link.close();
    }
  }
}
