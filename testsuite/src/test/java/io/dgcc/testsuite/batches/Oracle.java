package io.dgcc.testsuite.batches;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The variables of one call, whose statements run on H2. */
final class Oracle {
  private static final Pattern VARIABLE = Pattern.compile(":(\\w+)");

  interface Handler {
    String handle() throws SQLException;
  }

  interface Work {
    void run() throws SQLException;
  }

  final Connection connection;
  final List<Integer> keys;
  final Map<String, Integer> variables = new HashMap<>();
  Handler handler;
  int rowCount;

  Oracle(Connection connection, List<Integer> keys) {
    this.connection = connection;
    this.keys = keys;
  }

  String guarded(Work work) throws SQLException {
    Savepoint start = handler == null ? null : connection.setSavepoint();
    try {
      work.run();
      return null;
    } catch (SQLException failure) {
      if (handler == null) {
        throw failure;
      }
      connection.rollback(start);
      return handler.handle();
    }
  }

  private PreparedStatement prepare(String sql) throws SQLException {
    List<Integer> values = new ArrayList<>();
    String marked =
        VARIABLE
            .matcher(sql.replace(":ks", "ARRAY" + keys))
            .replaceAll(
                name -> {
                  values.add(variables.get(name.group(1)));
                  return "CAST(? AS INT)";
                });
    PreparedStatement statement = connection.prepareStatement(marked);
    for (int i = 0; i < values.size(); i++) {
      statement.setObject(i + 1, values.get(i));
    }
    return statement;
  }

  void update(String sql) throws SQLException {
    try (PreparedStatement statement = prepare(sql)) {
      rowCount = statement.executeUpdate();
    }
  }

  List<Integer> column(String sql) throws SQLException {
    List<Integer> values = new ArrayList<>();
    try (PreparedStatement statement = prepare(sql);
        ResultSet rows = statement.executeQuery()) {
      while (rows.next()) {
        values.add(rows.getObject(1, Integer.class));
      }
    }
    return values;
  }

  void selectInto(String variable, String sql) throws SQLException {
    List<Integer> values = column(sql);
    if (values.size() > 1) {
      throw new SQLException("many rows", "21000");
    }
    values.forEach(value -> variables.put(variable, value));
  }

  boolean holds(String condition) throws SQLException {
    return !column("SELECT 1 WHERE " + condition).isEmpty();
  }
}
