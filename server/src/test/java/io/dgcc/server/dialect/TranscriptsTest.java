package io.dgcc.server.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.base.Splitter;
import io.dgcc.server.Server;
import io.dgcc.server.ServerOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Real clients must get from dgcc what they got from PostgreSQL 15. To record its answers again,
 * start one on loopback with the C locale and an empty database {@code dgcc} that the user {@code
 * dgcc} owns, and run this from the module's folder with {@code -Ddgcc.record=PORT}.
 */
class TranscriptsTest {
  private static final @Nullable Integer RECORDED_PORT = Integer.getInteger("dgcc.record");
  private static final String PASSWORD = "not secret";

  private static Connection embedded;
  private static Server server;
  private static Connection client;

  @BeforeAll
  static void start() throws Exception {
    embedded = DriverManager.getConnection("jdbc:dgcc:mem:transcripts");
    embedded.createStatement().execute("CREATE USER dgcc PASSWORD '" + PASSWORD + "' ADMIN");
    server = Server.start(embedded, new ServerOptions().port(0));
    client = connect("");
    for (String sql : resource("schema.sql").lines().toList()) {
      client.createStatement().execute(sql);
    }
  }

  @AfterAll
  static void stop() throws SQLException {
    client.close();
    server.close();
    embedded.close();
  }

  private static int port() {
    return RECORDED_PORT != null ? RECORDED_PORT : server.port();
  }

  private static Connection connect(String settings) throws SQLException {
    return DriverManager.getConnection(
        "jdbc:postgresql://127.0.0.1:" + port() + "/dgcc" + settings, "dgcc", PASSWORD);
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = TranscriptsTest.class.getResourceAsStream("/transcripts/" + name)) {
      return new String(requireNonNull(in, name).readAllBytes(), UTF_8);
    }
  }

  /** Compares the parts between empty lines, so that a failure shows just those that differ. */
  private static void check(String name, CharSequence transcript) throws IOException {
    if (RECORDED_PORT != null) {
      Files.writeString(Path.of("src/test/resources/transcripts", name), transcript);
      return;
    }
    List<String> expected = Splitter.on("\n\n").splitToList(resource(name));
    List<String> actual = Splitter.on("\n\n").splitToList(transcript);
    StringJoiner differences = new StringJoiner("\n");
    for (int i = 0; i < Math.max(expected.size(), actual.size()); i++) {
      String wanted = i < expected.size() ? expected.get(i) : "";
      String got = i < actual.size() ? actual.get(i) : "";
      if (!wanted.equals(got)) {
        differences.add("PostgreSQL: " + wanted).add("dgcc: " + got);
      }
    }
    assertTrue(differences.length() == 0, differences::toString);
  }

  private static String table(ResultSet rows) throws SQLException {
    ResultSetMetaData columns = rows.getMetaData();
    StringJoiner head = new StringJoiner(" | ", "", "\n");
    for (int i = 1; i <= columns.getColumnCount(); i++) {
      // dgcc has one type for a computed string, and an identity where PostgreSQL has a serial.
      String type =
          columns.getColumnTypeName(i).replace("varchar", "text").replace("bigserial", "int8");
      head.add(columns.getColumnLabel(i) + ":" + type);
    }
    return head + rows(rows);
  }

  private static String rows(ResultSet rows) throws SQLException {
    StringBuilder text = new StringBuilder();
    while (rows.next()) {
      StringJoiner row = new StringJoiner(" | ", "", "\n");
      for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
        row.add(String.valueOf(rows.getString(i)));
      }
      text.append(row);
    }
    return text.toString();
  }

  @Test
  void spellingsMeanWhatTheyDoInPostgres() throws Exception {
    StringBuilder transcript = new StringBuilder();
    try (Connection simple = connect("?preferQueryMode=simple");
        Statement statement = simple.createStatement()) {
      statement.setEscapeProcessing(false);
      statement.execute("SET TIME ZONE 'Europe/Berlin'");
      for (String sql : resource("spellings.sql").lines().toList()) {
        transcript.append(sql).append('\n');
        try {
          transcript.append(statement.execute(sql) ? table(statement.getResultSet()) : "done\n");
        } catch (SQLException e) {
          boolean expected =
              RECORDED_PORT != null || resource("spellings.out").contains(sql + "\nerror");
          transcript
              .append("error ")
              .append(expected ? e.getSQLState() : e.getMessage())
              .append('\n');
        }
        transcript.append('\n');
      }
    }
    check("spellings.out", transcript);
  }

  private interface Listing {
    ResultSet get() throws SQLException;
  }

  @Test
  void pgjdbcDescribesTheSchemaAsInPostgres() throws Exception {
    DatabaseMetaData m = client.getMetaData();
    Map<String, Listing> listings = new LinkedHashMap<>();
    listings.put("schemas", m::getSchemas);

    listings.put("tables", () -> m.getTables(null, null, "%", new String[] {"TABLE", "VIEW"}));
    listings.put("indexes", () -> m.getTables(null, "public", "%er%", new String[] {"INDEX"}));
    listings.put("columns", () -> m.getColumns(null, "public", "%e%r", null));
    listings.put("primary keys", () -> m.getPrimaryKeys(null, "public", "order"));
    listings.put("imported keys", () -> m.getImportedKeys(null, "archive", "Old"));
    listings.put("exported keys", () -> m.getExportedKeys(null, null, "customer"));
    listings.put("cross", () -> m.getCrossReference(null, null, "customer", null, null, "order"));
    listings.put("best row", () -> m.getBestRowIdentifier(null, "public", "order", 0, true));
    listings.put("functions", () -> m.getFunctions(null, "public", "%"));
    listings.put("procedures", () -> m.getProcedures(null, "public", "%"));
    listings.put("privileges", () -> m.getTablePrivileges(null, "public", "customer"));
    listings.put(
        "column privileges", () -> m.getColumnPrivileges(null, "public", "customer", "id"));
    listings.put(
        "domains", () -> m.getUDTs(null, "public", "%", new int[] {java.sql.Types.DISTINCT}));
    StringBuilder transcript = new StringBuilder();
    for (Map.Entry<String, Listing> listing : listings.entrySet()) {
      transcript
          .append(listing.getKey())
          .append('\n')
          .append(rows(listing.getValue().get()))
          .append('\n');
    }
    try (ResultSet parts = m.getIndexInfo(null, "public", "order", false, true)) {
      while (parts.next()) {
        for (String column :
            List.of("INDEX_NAME", "NON_UNIQUE", "ORDINAL_POSITION", "COLUMN_NAME", "ASC_OR_DESC")) {
          transcript.append(parts.getString(column)).append(' ');
        }
        transcript.append("|\n");
      }
    }
    try (ResultSet types = m.getTypeInfo()) {
      while (types.next()) {
        if (Set.of("int4", "_text", "numeric", "serial", "uuid").contains(types.getString(1))) {
          transcript.append(types.getString(1)).append(' ').append(types.getInt(2)).append('\n');
        }
      }
    }
    transcript.append(
        List.of(
            m.getMaxColumnNameLength(),
            m.getMaxColumnsInIndex(),
            m.getSQLKeywords().contains("ilike")));
    check("metadata.out", transcript.append('\n'));
  }

  @Test
  void psqlDescribesTheSchemaAsInPostgres() throws Exception {
    check("psql.out", psql(resource("psql.sql")));
  }

  /** What only dgcc can have, or PostgreSQL shows otherwise. */
  @Test
  void psqlShowsRoutinesTriggersAndUsers() throws Exception {
    assumeTrue(RECORDED_PORT == null);
    String shown =
        psql(
            """
            create schema own;
            create table own.t (a int check (a % 2 = 0), b text default '{}');
            create procedure own.p(in k bigint, out "Total" numeric) begin atomic set "Total" = k / 2.0; end;
            create function own.f(a timestamptz) returns text[] return array['x'];
            create trigger own.stamp before insert on own.t referencing new row as n for each row set n.b = 'y';
            create role reader; create user "Tess" password 'p'; grant reader to "Tess"; grant select on own.t to reader;
            \\df own.*
            \\d+ own.t
            \\d
            \\du
            \\dp own.t
            \\l
            \\dn
            \\dt+ own.*
            \\df+ own.f
            \\sf own.f
            \\dT+
            \\dD
            \\d+ named
            select rolpassword, has_table_privilege('Tess', 'own.t', 'select'), has_table_privilege('Tess', 'own.t', 'delete') from pg_roles where rolname = 'Tess';
            drop schema own cascade; drop user "Tess"; drop role reader;
            """);
    for (String line :
        List.of(
            "own|f|text[]|a timestamp with time zone|func",
            "own|p||IN k bigint, OUT \"Total\" numeric|proc",
            "CHECK (mod(a, 2) = 0)",
            "b|text|||'{}'|",
            "stamp before insert on own.t",
            "Tess|",
            "reader|Cannot login",
            "reader=r/dgcc",
            "public|ticket|sequence|dgcc",
            "dgcc|dgcc|UTF8|",
            "own|dgcc",
            "select id, name from customer",
            "********|t|f")) {
      assertTrue(shown.contains(line), () -> line + " is not in\n" + shown);
    }
    assertFalse(shown.contains("ERROR") || shown.contains("SCRAM"), shown);
  }

  /** The path of another release's psql may be given as {@code dgcc.psql}. */
  private static String psql(String script) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder(
                System.getProperty("dgcc.psql", "psql"),
                "-XqA",
                "-h",
                "127.0.0.1",
                "-p",
                "" + port(),
                "dgcc",
                "dgcc")
            .redirectErrorStream(true);
    builder.environment().putAll(Map.of("PGPASSWORD", PASSWORD, "LC_ALL", "C"));
    Process psql;
    try {
      psql = builder.start();
    } catch (IOException notInstalled) {
      assumeTrue(System.getenv("CI") != null, "psql is not installed");
      throw notInstalled;
    }
    try (OutputStream in = psql.getOutputStream()) {
      in.write(script.replaceAll("(?m)^\\\\.*", "\\\\echo\n$0").getBytes(UTF_8));
    }
    String output = new String(psql.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, psql.waitFor(), output);
    return output.replaceAll("List of \\w+", "List of relations"); // Later releases say of what.
  }

  @Test
  void anAdvisoryLockKeepsOthersOutUntilItsHolderGoes() throws SQLException {
    try (Connection other = connect("");
        Statement waiting = other.createStatement()) {
      try (Connection holder = connect("")) {
        holder.setAutoCommit(false);
        holder.createStatement().execute("select pg_advisory_xact_lock(7), pg_advisory_lock(8)");
        String both = "select pg_try_advisory_xact_lock(7), pg_try_advisory_xact_lock(8)";
        assertEquals("f | f\n", rows(waiting.executeQuery(both)));
        holder.commit();
        assertEquals("t | f\n", rows(waiting.executeQuery(both)));
      }
      waiting.setQueryTimeout(30);
      assertEquals("\n", rows(waiting.executeQuery("select pg_advisory_lock(8)")));
    }
  }
}
