package io.dgcc.testsuite.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.base.Splitter;
import com.google.common.base.Stopwatch;
import com.google.common.collect.Streams;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.dgcc.testsuite.transactions.History;
import io.dgcc.testsuite.transactions.Lists;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Real processes under load, through seeded faults. {@code -Dcluster.rounds=N} goes N times through
 * every kind, {@code -Dcluster.faults=A,B} through those, and {@code -Dcluster.seed} and {@code
 * -Dcluster.nodes} vary the run.
 */
@EnabledOnOs(OS.LINUX)
class FaultTest {
  static final String PATIENT = ";failoverTimeout=120000";

  private static final long SEED = Long.getLong("cluster.seed", 1);
  private static final Duration PATIENCE = Duration.ofSeconds(90);
  private static final String BULK =
      "SELECT COUNT(*) || ' ' || SUM(version) || ' ' || SUM(LENGTH(pad)) FROM bulk";

  private enum Fault {
    KILL,
    KILL_ALL,
    TERMINATE,
    PAUSE,
    PARTITION,
    ONE_WAY,
    FULL_DISK,
    WIPE,
    REPLACE,
    TRANSFER,
    ABSENCE
  }

  /** Each start of a JVM takes seconds, so the usual run has few. */
  private static final String USUAL_FAULTS = "KILL,PAUSE,PARTITION,ONE_WAY,FULL_DISK,TRANSFER";

  private final Random random = new Random(SEED);
  private Machines machines;
  private Traffic traffic;
  private int bulkVersion;

  private List<Fault> schedule() {
    Integer rounds = Integer.getInteger("cluster.rounds");
    String named = System.getProperty("cluster.faults", rounds == null ? USUAL_FAULTS : null);
    List<Fault> kinds =
        named == null
            ? List.of(Fault.values())
            : Splitter.on(',').splitToStream(named).map(Fault::valueOf).toList();
    List<Fault> all = new ArrayList<>();
    Collections.nCopies(rounds == null ? 1 : rounds, kinds).forEach(all::addAll);
    Collections.shuffle(all, random);
    return all;
  }

  @Test
  void noFaultLosesRepeatsOrReordersACall(@TempDir Path folder) throws Exception {
    try (Machines started = new Machines(folder, Integer.getInteger("cluster.nodes", 3));
        Traffic load = new Traffic(started, SEED)) {
      machines = started;
      traffic = load;
      try {
        run();
      } catch (Exception | AssertionError e) {
        throw new AssertionError("With -Dcluster.seed=" + SEED + ": " + e, e);
      }
    }
  }

  private void run() throws Exception {
    for (String name : machines.members) {
      machines.start(name);
    }
    await(() -> hasSaid(0, " leads"));
    write(Lists.SCHEMA + "; CREATE TABLE bulk (id INT PRIMARY KEY, version INT, pad VARCHAR)");
    writeBulk();
    traffic.start();
    for (Fault fault : schedule()) {
      awaitHealth();
      Stopwatch watch = Stopwatch.createStarted();
      machines.note("# " + fault);
      inflict(fault);
      System.out.println(
          fault + " took " + watch + "; " + traffic.committed.size() + " transactions so far");
    }
    awaitHealth();
    traffic.stop();

    Map<Integer, List<Integer>> lists = on(machines.leader(), "current", Lists::all);
    assertEquals(Optional.empty(), History.anomaly(List.copyOf(traffic.committed), lists));
    assertTrue(traffic.currentReads.get() > 0);
    for (String name : machines.members) {
      assertEquals(lists, on(name, "current", Lists::all), name);
      assertEquals(
          "500 " + 500 * bulkVersion + " 5000000",
          on(name, "current", each -> value(each, BULK)),
          name);
    }
    assertEquals(
        List.of(),
        machines.lines.stream()
            .filter(line -> !line.matches("# .*|Listening on .*|(\\S+Z )?Node . .*|Picked up .*"))
            .toList(),
        "noise");
  }

  private void inflict(Fault fault) throws Exception {
    String leader = machines.leader();
    List<String> followers = new ArrayList<>(machines.members);
    followers.remove(leader);
    Collections.shuffle(followers, random);
    String follower = followers.get(0);
    String any = random.nextInt(3) > 0 ? leader : follower;
    int mark = machines.lines.size();
    switch (fault) {
      case KILL -> {
        List<String> most = new ArrayList<>(followers.subList(1, followers.size() / 2));
        most.add(leader);
        killAndStart(most, true);
      }
      case KILL_ALL -> killAndStart(machines.members, false);
      case TERMINATE -> {
        machines.signal(leader, "TERM");
        assertEquals(0, machines.awaitExit(leader));
        await(traffic.progress());
        machines.start(leader);
      }
      case PAUSE -> readFromADeposedLeader(leader);
      case PARTITION -> isolate(any, true);
      case ONE_WAY -> isolate(leader, false);
      case FULL_DISK -> {
        machines.fillDisk(any);
        assertEquals(1, machines.awaitExit(any));
        await(() -> hasSaid(mark, "Node " + any + " has stopped: "));
        await(traffic.progress());
        // Ratis leaves this behind if the term changes before the node has stopped.
        try (Stream<Path> files = Files.walk(machines.directory(any))) {
          Files.write(
              files.filter(file -> file.endsWith("raft-meta")).findAny().orElseThrow(),
              new byte[0]);
        }
        machines.start(any);
      }
      case WIPE -> {
        machines.kill(any);
        wipe(any);
        machines.start(any);
        await(() -> hasSaid(mark, "Node " + any + " has caught up, and is a member again"));
      }
      case REPLACE -> replace(any);
      case TRANSFER -> {
        assertTrue(
            cluster("transfer", follower)
                .matches("(?s).*\n" + follower + ",[^,]*,LEADER,\\d+,\\d+,\\d+,2,.*"));
        Machines.Outcome stranger = machines.cluster("remove", "z");
        assertTrue(
            stranger.status() == 1 && stranger.text().contains("z is not one of the members"),
            stranger.text());
      }
      case ABSENCE -> {
        machines.kill(follower);
        for (int i = 0; i < 8; i++) {
          writeBulk();
        }
        await(() -> sizeBytes(machines.directory(leader).toFile()) < 20 << 20);
        assertTrue(cluster("status").matches("(?s).*\n" + follower + ",[^,]*,DOWN,.*"));
        machines.start(follower);
      }
    }
  }

  private void killAndStart(List<String> names, boolean othersGoOn) throws Exception {
    for (String name : names) {
      machines.kill(name);
    }
    if (othersGoOn) {
      await(traffic.progress());
    }
    for (String name : names) {
      machines.start(name);
    }
  }

  /** The reads reach the old leader before it can learn that another has written. */
  private void readFromADeposedLeader(String leader) throws Exception {
    List<Connection> connections = new ArrayList<>();
    try {
      List<Callable<Boolean>> readers = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        connections.add(machines.connect(leader, "leader"));
        readers.add(traffic.clientOn(connections.get(i)).prepareRead());
        readers.get(i).call();
      }
      machines.signal(leader, "STOP");
      await(traffic.progress());
      List<Future<?>> reads = new ArrayList<>();
      for (Callable<Boolean> reader : readers) {
        reads.add(traffic.spawn(() -> isServed(reader)));
      }
      machines.links.column(leader).values().forEach(link -> link.holdsRequests = true);
      machines.links.row(leader).values().forEach(link -> link.holdsRequests = true);
      Thread.sleep(100);
      machines.signal(leader, "CONT");
      for (Future<?> read : reads) {
        read.get();
      }
      machines.heal();
    } finally {
      for (Connection connection : connections) {
        connection.close();
      }
    }
  }

  /** One way, a node is not heard, or does not hear, or cannot call but can be called. */
  private void isolate(String node, boolean wholly) throws Exception {
    int way = random.nextInt(3);
    for (String other : machines.members) {
      if (!other.equals(node)) {
        Link out = machines.links.get(node, other);
        Link in = machines.links.get(other, node);
        out.holdsRequests = wholly || way != 1;
        out.holdsReplies = wholly || way != 0;
        in.holdsRequests = wholly || way == 1;
        in.holdsReplies = wholly || way == 0;
      }
    }
    if (wholly) {
      for (String reads : List.of("current", "leader")) {
        SQLException refusal =
            assertThrows(
                SQLException.class,
                () -> {
                  try (Connection connection = machines.connect(node, reads)) {
                    value(connection, BULK);
                  }
                });
        assertTrue(Traffic.isUnavailable(refusal), refusal.getSQLState() + " " + refusal);
      }
    }
    await(traffic.progress());
    machines.heal();
  }

  private void replace(String old) throws Exception {
    String spare =
        machines.names.stream()
            .filter(name -> !machines.members.contains(name))
            .findFirst()
            .orElseThrow();
    machines.start(spare);
    assertTrue(cluster("add", machines.address(spare)).contains("\n" + spare + ","));
    machines.members.add(spare);
    assertFalse(cluster("remove", old).contains("\n" + old + ","));
    machines.members.remove(old);
    machines.awaitExit(old);
    wipe(old);
  }

  private String cluster(String... arguments) {
    Machines.Outcome outcome = machines.cluster(arguments);
    machines.note("# " + outcome.text().replace('\n', ' '));
    assertEquals(0, outcome.status(), outcome.text());
    return outcome.text();
  }

  private void wipe(String name) throws Exception {
    MoreFiles.deleteRecursively(machines.directory(name), RecursiveDeleteOption.ALLOW_INSECURE);
  }

  private static long sizeBytes(File directory) {
    return Streams.stream(com.google.common.io.Files.fileTraverser().breadthFirst(directory))
        .mapToLong(File::length)
        .sum();
  }

  /** One transaction of 5 MB, which is more than Ratis takes in an entry. */
  private void writeBulk() throws SQLException {
    write(
        "MERGE INTO bulk KEY (id) SELECT x, %d, REPEAT('%d', 10000) FROM SYSTEM_RANGE(1, 500)"
            .formatted(++bulkVersion, bulkVersion % 10));
  }

  private void write(String sql) throws SQLException {
    try (Connection connection = machines.connect(machines.names, PATIENT);
        Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private static String value(Connection connection, String query) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(query)) {
      rows.next();
      return rows.getString(1);
    }
  }

  private interface Query<T> {
    T run(Connection connection) throws SQLException;
  }

  /** Runs a query once the node can serve it. */
  private <T> T on(String node, String reads, Query<T> query) throws Exception {
    List<T> answer = new ArrayList<>();
    await(
        () ->
            isServed(
                () -> {
                  try (Connection connection = machines.connect(node, reads)) {
                    return answer.add(query.run(connection));
                  }
                }));
    return answer.get(0);
  }

  private static boolean isServed(Callable<Boolean> request) throws Exception {
    try {
      return request.call();
    } catch (SQLException e) {
      if (!Traffic.isUnavailable(e)) {
        throw e;
      }
      return false;
    }
  }

  private void awaitHealth() throws Exception {
    for (String name : machines.members) {
      assertEquals("1", on(name, "current", connection -> value(connection, "SELECT 1")));
    }
    await(traffic.progress());
  }

  private boolean hasSaid(int since, String text) {
    return machines.lines.stream().skip(since).anyMatch(line -> line.contains(text));
  }

  private void await(Callable<Boolean> condition) throws Exception {
    Stopwatch watch = Stopwatch.createStarted();
    while (!condition.call()) {
      machines.checkRunning();
      traffic.checkRunning();
      assertTrue(watch.elapsed().compareTo(PATIENCE) < 0, "It never came to pass");
      Thread.sleep(100);
    }
  }
}
