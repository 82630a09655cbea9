package io.dgcc.testsuite.function;

import io.dgcc.testsuite.oracle.SqlScript;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

/** The way from SQL text to functions and back through JDBC, against H2. */
class FunctionSyntaxTest {
  @Test
  void agreesWithH2() throws SQLException, IOException {
    try (Connection dgcc = DriverManager.getConnection("jdbc:dgcc:mem:function-syntax");
        Connection h2 = DriverManager.getConnection("jdbc:h2:mem:")) {
      SqlScript.check(getClass().getResource("syntax.sql"), dgcc, h2);
    }
  }
}
