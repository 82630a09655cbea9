package io.dgcc.testsuite.procedures;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.io.Resources;
import io.dgcc.parser.ScriptSplitter;
import io.dgcc.testsuite.batches.Sql;
import java.nio.charset.StandardCharsets;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ParameterMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Runs scripts of procedures on dgcc and on HSQLDB, and compares each answer. Where a comment
 * {@code -- gives: ANSWER} stands on the line above a statement, that is the answer instead.
 */
class ProcedureScriptTest {
  private static final String GIVES = "-- gives: ";

  @ParameterizedTest
  @CsvSource({
    "flow,true,auto",
    "flow,true,serial",
    "flow,true,pieces",
    "flow,true,calls",
    "handlers,true,auto",
    "handlers,true,serial",
    "handlers,true,pieces",
    "handlers,true,calls",
    "standard,false,auto",
    "standard,false,serial",
    "standard,false,pieces",
    "standard,false,calls"
  })
  void givesTheOraclesAnswers(String name, boolean onHsqldb, String execution) throws Exception {
    String script =
        Resources.toString(
            Resources.getResource("procedures/" + name + ".sql"), StandardCharsets.UTF_8);
    List<String> lines = script.lines().toList();
    List<String> differences = new ArrayList<>();
    String database = "procedures-" + name + execution;
    try (Connection dgcc =
            DriverManager.getConnection(
                "jdbc:dgcc:mem:"
                    + database
                    + ";execution="
                    + execution
                    + (execution.equals("auto") ? "" : ";compileAfter=0"));
        Connection hsqldb =
            DriverManager.getConnection("jdbc:hsqldb:mem:" + database + ";shutdown=true")) {
      for (ScriptSplitter.Part part : ScriptSplitter.split(script).statements()) {
        String above = part.line() > 1 ? lines.get(part.line() - 2) : "";
        String expected = onHsqldb ? answer(hsqldb, part.text()) : "";
        expected = above.startsWith(GIVES) ? above.substring(GIVES.length()) : expected;
        String actual = answer(dgcc, part.text());
        if (!actual.equals(expected)
            || (!above.startsWith(GIVES)
                && !actual.isEmpty()
                && part.text().startsWith("CREATE"))) {
          differences.add(
              "line %d: expected %s, got %s%n".formatted(part.line(), expected, actual));
        }
      }
    }
    assertEquals(List.of(), differences);
  }

  /** The OUT values and result sets, or the SQLSTATE. An INOUT parameter is given 1. */
  private static String answer(Connection connection, String sql) {
    try (PreparedStatement statement =
        sql.startsWith("CALL") ? connection.prepareCall(sql) : connection.prepareStatement(sql)) {
      ParameterMetaData parameters = statement.getParameterMetaData();
      for (int i = 1; i <= parameters.getParameterCount(); i++) {
        ((CallableStatement) statement).registerOutParameter(i, parameters.getParameterType(i));
        if (parameters.getParameterMode(i) == ParameterMetaData.parameterModeInOut) {
          statement.setInt(i, 1);
        }
      }
      boolean hasRows = statement.execute();
      StringJoiner answer = new StringJoiner(" ");
      for (int i = 1; i <= parameters.getParameterCount(); i++) {
        answer.add("out " + ((CallableStatement) statement).getObject(i));
      }
      for (hasRows = hasRows || statement.getMoreResults();
          hasRows;
          hasRows = statement.getMoreResults()) {
        answer.add(Sql.rows(statement.getResultSet()).toString());
      }
      return answer.toString();
    } catch (SQLException failure) {
      return failure.getSQLState();
    }
  }
}
