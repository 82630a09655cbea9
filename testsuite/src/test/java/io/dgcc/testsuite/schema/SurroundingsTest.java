package io.dgcc.testsuite.schema;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import io.dgcc.testsuite.batches.Sql;
import io.dgcc.testsuite.oracle.SqlScript;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What a definition means must not shift with the names, the settings and the connection around it.
 */
class SurroundingsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"constants", "search-path", "temporary", "variables", "orphans", "legacy"})
  void givesTheAnswersAndTheyLast(String script, @TempDir Path directory) throws Exception {
    String url = "jdbc:dgcc:file:" + directory;
    List<String> before;
    try (Connection dgcc = DriverManager.getConnection(url);
        Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      SqlScript.check(getClass().getResource(script + ".sql"), dgcc, h2);
      before = Sql.rows(dgcc, "SCRIPT");
      Sql.execute(dgcc, "SHUTDOWN IMMEDIATELY");
    }
    try (Connection replayed = DriverManager.getConnection(url);
        Connection loaded = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      assertEquals(before, Sql.rows(replayed, "SCRIPT"));
      Sql.execute(loaded, before.toArray(String[]::new));
      assertEquals(before, Sql.rows(loaded, "SCRIPT"));
    }
  }

  @Test
  void aSubmittedCallDoesNotKeepRowsPastTheirCommit() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      Sql.execute(
          connection,
          "CREATE TABLE t (x INT)",
          "CREATE PROCEDURE put(IN a INT) INSERT INTO t VALUES (a)",
          "CREATE LOCAL TEMPORARY TABLE basket (x INT) ON COMMIT DELETE ROWS");
      Procedure put = connection.unwrap(DgccConnection.class).procedure("put");
      connection.setAutoCommit(false);
      Sql.execute(connection, "INSERT INTO basket VALUES (1)");
      connection.commit();
      put.submit(1).join();
      assertEquals(0, Sql.number(connection, "SELECT COUNT(*) FROM basket"));
      connection.rollback();
      assertEquals(0, Sql.number(connection, "SELECT COUNT(*) FROM t"));
    }
  }
}
