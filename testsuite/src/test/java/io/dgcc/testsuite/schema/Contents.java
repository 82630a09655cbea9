package io.dgcc.testsuite.schema;

import static org.junit.jupiter.api.Assertions.assertFalse;

import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.testsuite.oracle.Outcome;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.TreeMap;

/** All that a database holds, as its own INFORMATION_SCHEMA and queries show it. */
final class Contents {
  private Contents() {}

  static Map<String, String> of(Connection connection) throws SQLException {
    Map<String, String> contents = new TreeMap<>();
    try (Statement statement = connection.createStatement();
        ResultSet tables =
            statement.executeQuery(
                "SELECT table_schema, table_name FROM information_schema.tables WHERE table_name <> 'SESSIONS' EXCEPT SELECT table_schema, table_name FROM information_schema.views WHERE status = 'INVALID' ORDER BY 1, 2")) {
      while (tables.next()) {
        String name = new QualifiedName(tables.getString(1), tables.getString(2)).toSql();
        // The time zone belongs to the connection.
        String own =
            name.equals("\"INFORMATION_SCHEMA\".\"SETTINGS\"")
                ? " WHERE setting_name <> 'TIME ZONE'"
                : "";
        // The words keep the rows in the order of a scan, which is to last too.
        Outcome rows =
            Outcome.of(connection, "SELECT * FROM " + name + own + " /* as if ORDER BY */");
        assertFalse(rows.failed(), rows::toString);
        contents.put(name, rows.toString());
      }
    }
    return contents;
  }
}
