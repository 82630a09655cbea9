package io.dgcc.testsuite.jdbc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.dgcc.testsuite.oracle.Outcome;
import io.dgcc.testsuite.remote.Reach;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.StringJoiner;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Gives each test a database of its own, embedded and then on a server. */
@ParameterizedClass
@EnumSource(Reach.class)
abstract class Connected {
  @Parameter Reach reach;
  Reach.Site site;
  Connection connection;
  Statement statement;

  @BeforeEach
  final void connect() throws SQLException, IOException {
    site = reach.open();
    connection = site.connect("");
    statement = connection.createStatement();
  }

  @AfterEach
  final void close() throws SQLException {
    connection.close();
    site.close();
  }

  final String query(String sql, Object... arguments) {
    return Outcome.of(connection, sql, arguments).text();
  }

  /** The rows as {@code 1|a; 2|b}, in these columns or else in all. */
  static String text(ResultSet rows, String... labels) throws SQLException {
    StringJoiner text = new StringJoiner("; ");
    while (rows.next()) {
      StringJoiner row = new StringJoiner("|");
      for (int i = 0;
          i < (labels.length == 0 ? rows.getMetaData().getColumnCount() : labels.length);
          i++) {
        row.add(labels.length == 0 ? rows.getString(i + 1) : rows.getString(labels[i]));
      }
      text.add(row.toString());
    }
    return text.toString();
  }

  static void assertFails(String state, org.junit.jupiter.api.function.Executable work) {
    SQLException failure = assertThrows(SQLException.class, work);
    assertEquals(state, failure.getSQLState(), failure::toString);
  }
}
