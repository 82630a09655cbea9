package io.dgcc.testsuite.function;

import io.dgcc.testsuite.oracle.SqlScript;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The way from SQL text to functions and back through JDBC, against H2. */
class FunctionSyntaxTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "syntax.sql",
        "expressions.sql",
        "json.sql",
        "rows.sql",
        "postgresql.sql",
        "mysql.sql"
      })
  void agreesWithH2(String script) throws SQLException, IOException {
    try (Connection dgcc = DriverManager.getConnection("jdbc:dgcc:mem:");
        Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      SqlScript.check(getClass().getResource(script), dgcc, h2);
    }
  }
}
