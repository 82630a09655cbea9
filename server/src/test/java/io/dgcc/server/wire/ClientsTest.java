package io.dgcc.server.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.io.Resources;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** PostgreSQL's own clients, unchanged. */
@SuppressWarnings("NullAway.Init")
class ClientsTest {
  private Running running;

  @BeforeEach
  void start() throws Exception {
    running = new Running();
  }

  @AfterEach
  void stop() throws SQLException {
    running.close();
  }

  private String run(String input, String... command) throws IOException, InterruptedException {
    return Programs.run(Programs.reaching(running.port()), input, command);
  }

  private static String resource(String name) throws IOException {
    return Resources.toString(Resources.getResource(name), UTF_8);
  }

  @Test
  void psql(@TempDir Path directory) throws Exception {
    Programs.need("psql", "--version");
    Path in = Files.writeString(directory.resolve("in.csv"), "id,name\n1,\"Zoë, \"\"Z\"\"\"\n2,\n");
    Path out = directory.resolve("out.csv");
    String script =
        """
        CREATE TABLE person (id serial PRIMARY KEY, name text);
        \\copy person FROM '%s' CSV HEADER
        \\copy (SELECT * FROM person ORDER BY id) TO '%s' CSV HEADER
        \\set FETCH_COUNT 1
        SELECT * FROM person ORDER BY id;
        \\unset FETCH_COUNT
        SELECT nothing FROM person;
        """
            .formatted(in, out);
    String output = run(script, "psql", "-X", "-A");
    assertTrue(
        output.startsWith(
            "CREATE TABLE\nCOPY 2\nCOPY 2\nid|name\n1|Zoë, \"Z\"\n2|\n(2 rows)\nERROR:"),
        output);
    assertTrue(output.endsWith("LINE 1: SELECT nothing FROM person;\n               ^\n"), output);
    assertEquals(Files.readString(in), Files.readString(out));
  }

  @Test
  void pgbenchAndItsScriptsInEveryMode() throws Exception {
    Programs.need("pgbench", "--version");
    assertTrue(run("", "pgbench", "-i", "-q").contains("done in"));
    for (String mode : List.of("simple", "extended", "prepared")) {
      for (String script : List.of("tpcb-like", "simple-update", "select-only")) {
        String output = run("", "pgbench", "-c4", "-t25", "-M", mode, "-b", script);
        assertTrue(output.contains("actually processed: 100/100"), output);
        assertEquals(
            script.equals("select-only") ? "0" : "100",
            Running.query(running.owner, "SELECT COUNT(*) FROM pgbench_history"));
      }
    }
    assertEquals(
        "100000 TRUE",
        Running.query(
            running.owner,
            "SELECT COUNT(*), (SELECT SUM(tbalance) FROM pgbench_tellers) = (SELECT SUM(bbalance) FROM pgbench_branches) FROM pgbench_accounts"));
  }

  @Test
  void psycopg() throws Exception {
    Programs.need("/usr/bin/python3", "-c", "import psycopg");
    assertEquals("done\n", run(resource("psycopg_client.py"), "/usr/bin/python3", "-"));
  }

  @Test
  void node() throws Exception {
    Programs.need("node", "-e", "require('pg')");
    assertEquals("done\n", run(resource("node_client.js"), "node", "-"));
  }

  @Test
  void pgjdbcKeepsEveryValuePastItsTurnToBinary() throws Exception {
    List<Object> values =
        List.of(
            true,
            7,
            1L << 40,
            1.5f,
            -2.25,
            new BigDecimal("-12345678901234567890.0500"),
            "Zoë 😀",
            LocalDate.of(1999, 12, 31),
            LocalTime.of(1, 2, 3, 4_000),
            LocalDateTime.of(1969, 7, 20, 20, 17),
            OffsetDateTime.parse("2024-02-29T12:00Z"),
            UUID.randomUUID());
    try (Connection connection = running.connect()) {
      Running.run(
          connection,
          "CREATE TABLE t (a bool, b int, c bigint, d real, e float8, f numeric(30, 4), g text, h date, i time, j timestamp, k timestamptz, l uuid, m bytea, n int[])");
      try (PreparedStatement insert =
          connection.prepareStatement(
              "INSERT INTO t VALUES (?" + ", ?".repeat(13) + ") RETURNING *")) {
        for (int round = 0; round < 8; round++) {
          for (int i = 0; i < values.size(); i++) {
            insert.setObject(i + 1, values.get(i));
          }
          insert.setBytes(13, new byte[] {0, -1});
          insert.setObject(14, new int[] {1, round});
          ResultSet row = insert.executeQuery();
          assertTrue(row.next());
          for (int i = 0; i < values.size(); i++) {
            assertEquals(values.get(i), row.getObject(i + 1, values.get(i).getClass()));
          }
          assertArrayEquals(new byte[] {0, -1}, row.getBytes(13));
          assertArrayEquals(new Integer[] {1, round}, (Object[]) row.getArray(14).getArray());
        }
      }
    }
  }

  @Test
  void pgjdbcBatchesFetchesAndPreparesAgain() throws Exception {
    try (Connection connection = running.connect("prepareThreshold=1")) {
      Running.run(connection, "CREATE TABLE t (id serial PRIMARY KEY, n int UNIQUE)");
      try (PreparedStatement insert =
              connection.prepareStatement(
                  "INSERT INTO t (n) VALUES (?)", Statement.RETURN_GENERATED_KEYS);
          PreparedStatement all =
              connection.prepareStatement("SELECT * FROM t WHERE n < 2 ORDER BY n")) {
        for (int n : List.of(0, 1, 2)) {
          insert.setInt(1, n);
          insert.addBatch();
        }
        assertArrayEquals(new int[] {1, 1, 1}, insert.executeBatch());
        assertEquals("1 0, 2 1, 3 2", Running.text(insert.getGeneratedKeys()));
        for (int n : List.of(-1, 0)) {
          insert.setInt(1, n);
          insert.addBatch();
        }
        assertEquals(
            "23505", assertThrows(BatchUpdateException.class, insert::executeBatch).getSQLState());
        assertEquals("1 0, 2 1", Running.text(all.executeQuery()));
        running.run("ALTER TABLE t ADD COLUMN more INT DEFAULT 9");
        assertEquals("1 0 9, 2 1 9", Running.text(all.executeQuery()));
      }
      connection.setAutoCommit(false);
      connection.setReadOnly(true);
      try (Statement statement = connection.createStatement()) {
        statement.setFetchSize(7_000);
        ResultSet rows = statement.executeQuery("SELECT x FROM system_range(1, 30000)");
        for (int x = 1; x <= 30_000; x++) {
          assertTrue(rows.next());
          assertEquals(x, rows.getInt(1));
        }
      }
      assertTrue(connection.isValid(60));
    }
  }

  @Test
  void aRollbackWarnsThatDdlHasCommitted() throws Exception {
    try (Peer peer = running.peer()) {
      peer.ask(
          "Q BEGIN; CREATE TABLE t (n int); INSERT INTO t VALUES (1); SAVEPOINT a; CREATE TABLE u (n int); INSERT INTO t VALUES (2)");
      assertEquals(List.of("C RELEASE", "Z T"), peer.ask("Q RELEASE a"));
      assertEquals(List.of("N WARNING 01000", "C ROLLBACK", "Z I"), peer.ask("Q ROLLBACK"));
      assertEquals("1", Running.query(running.owner, "SELECT n FROM t"));
    }
  }

  @Test
  void aCopyNamesTheLineAtFault() throws Exception {
    running.run("CREATE TABLE t (id INT PRIMARY KEY, twice INT GENERATED ALWAYS AS (2 * id))");
    StringBuilder data = new StringBuilder("d ");
    for (int id = 1; id <= 400; id++) {
      data.append(id == 300 ? 1 : id).append("\\n");
    }
    try (Peer peer = running.peer()) {
      peer.send("Q COPY t FROM STDIN", data.toString(), "c");
      peer.until("E ERROR 23505");
      assertTrue(peer.lastReply().contains("COPY t, line 300\0"), peer.lastReply());
      assertTrue(peer.lastReply().contains("Key (id)=(1) already exists."), peer.lastReply());
      peer.until("Z I");
      assertEquals("0", Running.query(running.owner, "SELECT COUNT(*) FROM t"));
    }
  }
}
