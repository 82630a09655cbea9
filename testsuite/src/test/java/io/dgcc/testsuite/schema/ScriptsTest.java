package io.dgcc.testsuite.schema;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.common.collect.MapDifference;
import com.google.common.collect.Maps;
import io.dgcc.testsuite.oracle.SqlScript;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.StringJoiner;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "insert",
        "update",
        "foreign-keys",
        "tables",
        "objects",
        "meanings",
        "sequences",
        "information-schema",
        "types",
        "domains",
        "columns",
        "names",
        "modes"
      })
  void scriptGivesH2sAnswersAndItsResultLasts(String script, @TempDir Path directory)
      throws Exception {
    String url = "jdbc:dgcc:file:" + directory;
    Map<String, String> before;
    try (Connection dgcc = DriverManager.getConnection(url);
        Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      SqlScript.check(getClass().getResource(script + ".sql"), dgcc, h2);
      before = Contents.of(dgcc);
      run(dgcc, "SHUTDOWN IMMEDIATELY");
    }
    try (Connection replayed = DriverManager.getConnection(url)) {
      assertSameContents(before, replayed);
      run(replayed, "CHECKPOINT");
    }
    try (Connection scripted = DriverManager.getConnection(url)) {
      assertSameContents(before, scripted);
      String dump = dump(scripted);
      run(
          scripted,
          "DROP ALL OBJECTS; SET MODE REGULAR; SET IGNORECASE FALSE; SET DEFAULT_NULL_ORDERING LOW");
      try (Connection fresh = DriverManager.getConnection("jdbc:dgcc:mem:")) {
        assertSameContents(Contents.of(fresh), scripted);
      }
      run(scripted, dump);
      assertSameContents(before, scripted);
      assertEquals(dump, dump(scripted));
    }
  }

  private static String dump(Connection connection) throws SQLException {
    StringJoiner text = new StringJoiner("\n");
    try (Statement statement = connection.createStatement();
        ResultSet lines = statement.executeQuery("SCRIPT")) {
      while (lines.next()) {
        text.add(lines.getString(1));
      }
    }
    return text.toString();
  }

  private static void run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  private static void assertSameContents(Map<String, String> wanted, Connection connection)
      throws SQLException {
    MapDifference<String, String> difference = Maps.difference(wanted, Contents.of(connection));
    assertTrue(difference.areEqual(), difference::toString);
  }
}
