package io.dgcc.h2;

import static io.dgcc.h2.Oracle.agrees;
import static io.dgcc.h2.Oracle.run;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.DgccConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConnectionTest {
  private static final String PROCEDURE =
      """
      CREATE PROCEDURE twice(IN n INT, OUT result INT)
      BEGIN ATOMIC
        DECLARE step INT DEFAULT 0 -- a comment before the cut
        ;
        SET result = 0;
        WHILE step < 2 DO
          IF n > 0 THEN SET result = result + n; END IF;
          SET step = step + 1;
        END WHILE;
      END""";

  @AutoClose private final Connection connection = DriverManager.getConnection("jdbc:h2:mem:");

  ConnectionTest() throws SQLException {}

  @Test
  void theMetadataIsH2s() throws Exception {
    agrees(
        opener -> {
          try (Connection each = opener.open("jdbc:h2:mem:described;LOCK_TIMEOUT=5")) {
            run(each, "CREATE TABLE \"TABLE\" (i INT); CREATE VIEW v AS SELECT 1");
            DatabaseMetaData about = each.getMetaData();
            List<Object> facts = new ArrayList<>();
            for (String name :
                "URL DatabaseProductName DatabaseProductVersion DatabaseMajorVersion DatabaseMinorVersion DriverName DriverVersion DriverMajorVersion DriverMinorVersion DefaultTransactionIsolation SQLKeywords"
                    .split(" ", -1)) {
              facts.add(DatabaseMetaData.class.getMethod("get" + name).invoke(about));
            }
            ResultSet tables =
                about.getTables(each.getCatalog(), "PUBLIC", "%", new String[] {"TABLE", "VIEW"});
            while (tables.next()) {
              facts.add(
                  List.of(
                      tables.getString("TABLE_NAME"),
                      tables.getObject("TABLE_TYPE"),
                      tables.getString(4)));
            }
            for (String catalog : List.of("DESCRIBED", "OTHER")) {
              facts.add(about.getTables(catalog, null, "V", null).next());
              facts.add(about.getColumns(catalog, null, "V", null).next());
            }
            return facts;
          }
        });
  }

  @Test
  void newerKindsOfTableAndColumnAreListedAsByH2() throws Exception {
    agrees(
        opener -> {
          try (Connection each = opener.open("jdbc:h2:mem:")) {
            each.createStatement()
                .execute(
                    """
          CREATE TABLE t (j JSON, z TIME WITH TIME ZONE, d INTERVAL DAY, twice INT AS (2), hidden INT INVISIBLE);
          CREATE SYNONYM s FOR t;
          CREATE GLOBAL TEMPORARY TABLE g (i INT)""");
            List<String> facts = new ArrayList<>();
            for (ResultSet tables = each.getMetaData().getTables(null, "PUBLIC", "%", null);
                tables.next(); ) {
              facts.add(tables.getString("TABLE_NAME") + " " + tables.getString("TABLE_TYPE"));
            }
            for (ResultSet columns = each.getMetaData().getColumns(null, "PUBLIC", "%", "%");
                columns.next(); ) {
              facts.add(
                  String.join(
                      " ",
                      columns.getString("TABLE_NAME"),
                      columns.getString("COLUMN_NAME"),
                      columns.getString("DATA_TYPE"),
                      columns.getString("IS_GENERATEDCOLUMN")));
            }
            return Set.copyOf(facts);
          }
        });
  }

  @Test
  void changingTheIsolationLevelCommits() throws Exception {
    agrees(
        opener -> {
          try (Connection each = opener.open("jdbc:h2:mem:")) {
            run(each, "CREATE TABLE t (i INT)");
            each.setAutoCommit(false);
            run(each, "INSERT INTO t VALUES 1");
            each.setTransactionIsolation(6);
            each.rollback();
            return run(each, "SELECT COUNT(*) FROM t");
          }
        });
  }

  @Test
  void everyObjectLeadsBackToTheStandIn() throws SQLException {
    CallableStatement statement =
        connection.prepareCall("SELECT CAST(? AS BIGINT), CAST(? AS DOUBLE)");
    statement.setLong(1, 1L << 40);
    statement.setDouble(2, 0.5);
    ResultSet rows = statement.executeQuery();
    assertSame(rows, statement.getResultSet());
    assertSame(statement, rows.getStatement());
    assertSame(connection, statement.getConnection());
    assertSame(connection, connection.getMetaData().getConnection());
    assertSame(connection, connection.unwrap(DgccConnection.class));
    assertTrue(rows.next());
    assertEquals(List.of(1L << 40, 0.5), List.of(rows.getLong(1), rows.getDouble(2)));
  }

  @Test
  void aProcedureThatAToolCutUpCanBeSubmitted() throws Exception {
    for (String piece : PROCEDURE.split(";", -1)) {
      assertEquals("", run(connection, piece.strip()));
    }
    assertEquals(
        42,
        connection
            .unwrap(DgccConnection.class)
            .procedure("twice")
            .submit(21)
            .get()
            .getObject("result"));
  }

  @Test
  void aBodyWithNoEndIsReported() throws SQLException {
    String start = "CREATE PROCEDURE p(OUT n INT) BEGIN ATOMIC SET n = 1";
    assertEquals("error 42000", run(connection, start + ";"));
    assertEquals(
        "error 42000",
        run(connection, "CREATE PROCEDURE p(OUT n CHAR) BEGIN ATOMIC SET n = 'open"));
    for (Executable next :
        List.<Executable>of(
            connection::commit,
            connection::rollback,
            () -> connection.createStatement().execute("-- next\nCREATE TABLE t (i INT)"),
            () -> connection.createStatement().execute("SHUTDOWN"),
            () -> {
              connection.setAutoCommit(false);
              connection.setAutoCommit(true);
            },
            () -> {
              FutureTask<Boolean> borrower =
                  new FutureTask<>(() -> connection.createStatement().execute("SET @a = 1"));
              new Thread(borrower).start();
              throw assertThrows(ExecutionException.class, borrower::get).getCause();
            },
            () -> connection.createStatement().execute("CREATE TABLE t (i INT)"),
            () -> connection.prepareStatement("SELECT 1"),
            () -> connection.createStatement().executeQuery("SELECT 1"),
            connection::close)) {
      assertEquals("1", run(connection, "SELECT 1"));
      assertEquals("", run(connection, start));
      String message = assertThrows(SQLSyntaxErrorException.class, next).getMessage();
      assertTrue(message.contains("CREATE PROCEDURE p") && message.contains("no END"), message);
    }
    assertTrue(connection.isClosed());
  }

  @ParameterizedTest
  @ValueSource(strings = {"mem:Shop", "mem:", "mem:a-b.c;DATABASE_TO_LOWER=TRUE", "%s/data/shop"})
  void theCatalogueIsNamedAfterTheUrl(String rest, @TempDir Path directory) throws Exception {
    agrees(
        opener -> {
          try (Connection each =
              opener.open("jdbc:h2:" + rest.formatted(Files.createTempDirectory(directory, "")))) {
            run(each, "CREATE TABLE t (i INT PRIMARY KEY)");
            String name = each.getCatalog();
            ResultSet keys =
                each.getMetaData()
                    .getPrimaryKeys(
                        name, null, each.getMetaData().storesLowerCaseIdentifiers() ? "t" : "T");
            assertTrue(keys.next());
            return List.of(
                name,
                keys.getString("TABLE_CAT"),
                Oracle.text(each.getMetaData().getCatalogs()),
                run(
                    each,
                    "SELECT DATABASE(), COUNT(*) FROM information_schema.tables WHERE table_catalog = '"
                        + name
                        + "' AND UPPER(table_name) = 'T'"));
          }
        });
  }

  /** Mappers key a row's values by these. */
  @Test
  void anExpressionHasH2sLabelWhereNamesAreInLowerCase() throws Exception {
    agrees(
        opener -> {
          try (Connection each = opener.open("jdbc:h2:mem:;MODE=MySQL;DATABASE_TO_LOWER=TRUE")) {
            run(each, "CREATE TABLE t (n INT)");
            ResultSetMetaData columns =
                each.createStatement()
                    .executeQuery("SELECT n, count(*), max(n), n * 2, 'x', 'X' FROM t GROUP BY n")
                    .getMetaData();
            List<String> labels = new ArrayList<>();
            for (int i = 1; i <= columns.getColumnCount(); i++) {
              labels.add(columns.getColumnLabel(i));
            }
            return labels;
          }
        });
  }
}
