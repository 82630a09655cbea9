package io.dgcc.testsuite.writes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.testsuite.batches.Sql;
import io.dgcc.testsuite.oracle.SqlScript;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Scripts of writes give H2's answers, or those written down in them, and a replay of their log
 * gives their data.
 */
class WriteScriptsTest {
  @ParameterizedTest
  @CsvSource({"upserts,0", "grammar,-1", "modes,-1", "legacy,0", "triggers,0"})
  void givesTheAnswersAndTheyLast(String script, int compileAfter, @TempDir Path directory)
      throws Exception {
    String url = "jdbc:dgcc:file:" + directory + ";compileAfter=" + compileAfter;
    List<String> before;
    try (Connection dgcc = DriverManager.getConnection(url);
        Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      SqlScript.check(getClass().getResource(script + ".sql"), dgcc, h2);
      before = Sql.rows(dgcc, "SCRIPT");
      Sql.execute(dgcc, "SHUTDOWN IMMEDIATELY");
    }
    try (Connection replayed = DriverManager.getConnection(url)) {
      assertEquals(before, Sql.rows(replayed, "SCRIPT"));
    }
  }
}
