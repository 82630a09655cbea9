package io.dgcc.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.io.MoreFiles;
import io.dgcc.cluster.group.ClusterKey;
import io.dgcc.cluster.group.Group;
import io.dgcc.cluster.group.Membership;
import io.dgcc.cluster.group.Peers;
import io.dgcc.session.Database;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.Semantics;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.ratis.client.RaftClient;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A cluster's life, with its nodes in one JVM. */
class NodeTest {
  private static final String TOTAL = "SELECT COUNT(*) || ' ' || SUM(n) FROM t";

  @Test
  void aDatabaseBecomesAClusterThatOutlivesItsNodes(@TempDir Path folder) throws Exception {
    try (Nodes nodes = new Nodes(folder, "a", "b", "c")) {
      try (Connection first = DriverManager.getConnection(nodes.url("b"));
          Statement statement = first.createStatement()) {
        statement.execute(
            """
            CREATE TABLE t(id INT PRIMARY KEY, n INT, pad VARCHAR); INSERT INTO t VALUES (0, 1, ''); CREATE SEQUENCE s;
            CREATE PROCEDURE put(k INT) BEGIN ATOMIC MERGE INTO t KEY (id) VALUES (k, k, NEXT VALUE FOR s); END""");
      }
      nodes.start("a", "b", "c");
      nodes.write("CALL put(5)");
      for (String name : List.of("a", "b", "c")) {
        assertEquals("2 6", nodes.read(name, TOTAL));
      }
      String follower = nodes.follower();
      for (String sql :
          List.of(
              "CALL put(6)",
              "DELETE FROM t",
              "SELECT NEXT VALUE FOR s",
              "DROP TABLE t CASCADE",
              "SELECT * FROM t FOR UPDATE")) {
        assertEquals(
            "25006",
            assertThrows(DbException.class, () -> nodes.run(follower, "stale", sql)).sqlState(),
            sql);
      }

      // One transaction of many entries, while a node is down, which the log then no longer has.
      nodes.stop(follower);
      nodes.write(
          "MERGE INTO t KEY (id) SELECT x, 0, REPEAT('x', 10000) FROM SYSTEM_RANGE(100, 1099)");
      nodes.write("CHECKPOINT");
      nodes.write("CALL put(7)");
      nodes.start(follower);
      assertEquals("1003 13", nodes.read(follower, TOTAL));

      String old = nodes.leader();
      nodes.wipe(old);
      nodes.write("CALL put(8)");
      nodes.start(old);
      nodes.eventually(
          () ->
              Iterables.find(
                  nodes.events,
                  event -> event.equals("Node " + old + " has caught up, and is a member again")));
      Group group = nodes.eventually(() -> Group.reach(nodes.peers(), nodes.key));
      nodes.eventually(
          () -> {
            new Membership(group, Duration.ZERO).transfer(old);
            return nodes.run(old, "leader", "CALL put(9)");
          });
      assertEquals(
          List.of("a", "b", "c"), Lists.transform(group.status(), each -> each.member().node()));
      assertEquals("3", nodes.read(old, "SELECT COUNT(*) FROM sys.cluster"));

      List.of("a", "b", "c").forEach(name -> assertEquals("1005 30", nodes.read(name, TOTAL)));
      nodes.read(nodes.follower(), "BACKUP TO '" + folder.resolve("backup") + "'");
      nodes.stopAll();
      for (String name : List.of("a", "c")) {
        leaveWhatACrashMay(folder.resolve(name));
      }
      nodes.start("a", "c");
      assertEquals("1005 30", nodes.read("c", TOTAL));
      nodes.stop("a");
      assertEquals(
          "57P03",
          assertThrows(DbException.class, () -> nodes.run("c", "current", TOTAL)).sqlState());
    }
    try (Connection copy =
            DriverManager.getConnection("jdbc:dgcc:file:" + folder.resolve("backup"));
        Statement statement = copy.createStatement();
        ResultSet rows = statement.executeQuery(TOTAL)) {
      rows.next();
      assertEquals("1005 30", rows.getString(1));
    }
  }

  @Test
  void onlyWhoHasTheKeyChangesTheMembers(@TempDir Path folder) throws Exception {
    try (Nodes nodes = new Nodes(folder, "a", "b", "c")) {
      nodes.start("a", "b", "c");
      nodes.write("CREATE TABLE IF NOT EXISTS t AS SELECT 4 n");
      ClusterKey.generate(folder.resolve("other"));
      assertThrows(
          IOException.class,
          () -> Group.reach(nodes.peers(), ClusterKey.read(folder.resolve("other"))));
      Peers added = Peers.parse(nodes.reserve("d"));
      nodes.start("d");
      Group group = nodes.eventually(() -> Group.reach(nodes.peers(), nodes.key));
      nodes.eventually(
          () -> {
            new Membership(group, Duration.ZERO).add(added);
            return null;
          });

      // A node has crashed with a checkpoint in its place, and its log from before not yet dropped.
      String behind = nodes.follower();
      nodes.stop(behind);
      nodes.write("UPDATE t SET n = 4");
      String ahead = nodes.leader();
      nodes.run(ahead, "leader", "CHECKPOINT");
      Path checkpoint =
          Iterables.getOnlyElement(
              MoreFiles.listFiles(groupIn(folder.resolve(ahead)).resolve("sm")));
      Files.copy(
          checkpoint,
          groupIn(folder.resolve(behind)).resolve("sm").resolve(checkpoint.getFileName()));
      nodes.start(behind);
      assertEquals("1 4", nodes.read(behind, TOTAL));

      String leaving = nodes.leader();
      new Membership(group, Duration.ofSeconds(30)).remove(leaving);
      nodes.stop(leaving);
      nodes.leader();
      assertEquals(3, group.status().size());
      assertEquals("1 4", nodes.read("d", TOTAL));
    }
  }

  @Test
  void aNodeStopsRatherThanServeWhatItCannotAgreeWith(@TempDir Path folder) throws Exception {
    try (Nodes nodes = new Nodes(folder, "a", "b", "c")) {
      nodes.start("a", "b", "c");
      nodes.write("CREATE TABLE IF NOT EXISTS t(id INT PRIMARY KEY, n INT)");
      nodes.write("MERGE INTO t KEY (id) VALUES (1, 1)");
      nodes.write("CREATE PROCEDURE twice() BEGIN ATOMIC UPDATE t SET n = 2 * n WHERE id = 1; END");
      String follower = nodes.follower();
      assertEquals("1 1", nodes.read(follower, TOTAL));
      for (int i = 0; i < 10; i++) {
        nodes.write(
            "CREATE TABLE IF NOT EXISTS fresh" + i + " AS SELECT x FROM SYSTEM_RANGE(1, 3000)");
        assertEquals("3000", nodes.read(follower, "SELECT COUNT(*) FROM fresh" + i));
      }
      String leader = nodes.leader();
      Node damaged = nodes.node(follower);
      Database differing = damaged.database();
      differing.run("UPDATE t SET n = 5");
      nodes.run(leader, "leader", "CALL twice()");
      assertStops(damaged, "its data differs from the leader's");
      assertEquals("57P03", assertThrows(DbException.class, damaged::database).sqlState());
      // A checkpoint would let it start again from the wrong rows, past the call that showed them.
      assertEquals(
          "57P03", assertThrows(DbException.class, differing.replication()::checkpoint).sqlState());
      nodes.stop(follower);
      assertEquals("1 2", nodes.read(leader, TOTAL));

      // The entry with which a leader of a later release would begin.
      ByteString begin =
          ByteString.copyFrom(
              ByteBuffer.allocate(13)
                  .put((byte) 1)
                  .putLong(7)
                  .putInt(Semantics.CURRENT.number() + 1)
                  .array());
      RaftPeer peer =
          RaftPeer.newBuilder()
              .setId(leader)
              .setAddress(nodes.peers().addresses().get(leader).toString())
              .build();
      String other = nodes.follower();
      try (RaftClient client = Group.reach(nodes.peers(), nodes.key).clientOf(peer)) {
        client.io().send(Message.valueOf(begin));
      }
      assertStops(nodes.node(other), "upgrade this node");

      nodes.stopAll();
      assertTrue(
          assertThrows(SQLException.class, () -> DriverManager.getConnection(nodes.url("a")))
              .getMessage()
              .contains("belongs to a node of a cluster"));
      Files.move(folder.resolve("c"), folder.resolve("elsewhere"));
      Files.move(folder.resolve("a"), folder.resolve("c"));
      assertTrue(
          assertThrows(IOException.class, () -> nodes.start("c"))
              .getMessage()
              .contains("belongs to node a, not c"));
    }
  }

  /** An entry that is half written, and a checkpoint that has made way for one that never came. */
  private static void leaveWhatACrashMay(Path home) throws IOException {
    Path group = groupIn(home);
    Files.move(group.resolve("sm"), group.resolve("sm.tmp20261225"));
    Path segment =
        Iterables.find(
            MoreFiles.listFiles(group.resolve("current")),
            file -> file.getFileName().toString().startsWith("log_inprogress_"));
    byte[] torn = new byte[8_192];
    Arrays.fill(torn, 0, 1_000, (byte) 32);
    torn[0] = (byte) 0x80;
    Files.write(segment, torn, StandardOpenOption.APPEND);
  }

  private static Path groupIn(Path home) throws IOException {
    return Iterables.getOnlyElement(MoreFiles.listFiles(home.resolve("raft")));
  }

  private static void assertStops(Node node, String reason) {
    String message =
        assertThrows(ExecutionException.class, () -> node.stopped().get(1, TimeUnit.MINUTES))
            .getMessage();
    assertTrue(message.contains(reason), message);
  }
}
