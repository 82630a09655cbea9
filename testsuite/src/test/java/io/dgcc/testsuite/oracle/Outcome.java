package io.dgcc.testsuite.oracle;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/**
 * What a statement gave, in a form that two databases can be compared by.
 *
 * @param text {@code error} and an SQLSTATE, {@code count} and a number, or rows such as {@code
 *     1|a; 2|null}
 * @param types the type names of a result's columns
 * @param message the message of an error, which no comparison looks at
 */
public record Outcome(String text, List<String> types, String message) {
  /** Runs a statement. The rows are sorted unless it has an ORDER BY. */
  public static Outcome of(Connection connection, String sql, Object... arguments) {
    try (Statement statement =
        arguments.length == 0 ? connection.createStatement() : connection.prepareStatement(sql)) {
      if (!(arguments.length == 0
          ? statement.execute(sql)
          : execute((PreparedStatement) statement, arguments))) {
        return new Outcome("count " + statement.getUpdateCount(), List.of(), "");
      }
      try (ResultSet rows = statement.getResultSet()) {
        return of(rows, sql.toUpperCase(Locale.ROOT).contains("ORDER BY"));
      }
    } catch (SQLException failure) {
      return of(failure);
    }
  }

  private static boolean execute(PreparedStatement statement, Object[] arguments)
      throws SQLException {
    for (int i = 0; i < statement.getParameterMetaData().getParameterCount(); i++) {
      statement.setObject(i + 1, arguments[i]);
    }
    return statement.execute();
  }

  public static Outcome of(SQLException failure) {
    // H2 tells apart kinds of syntax error, and of missing table, that dgcc does not.
    String state =
        switch (failure.getSQLState()) {
          case "42001" -> "42000";
          case "42S03", "42S04" -> "42S02";
          default -> failure.getSQLState();
        };
    return new Outcome("error " + state, List.of(), String.valueOf(failure.getMessage()));
  }

  private static Outcome of(ResultSet rows, boolean ordered) throws SQLException {
    List<String> types = new ArrayList<>();
    for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
      types.add(rows.getMetaData().getColumnTypeName(column));
    }
    List<String> lines = new ArrayList<>();
    while (rows.next()) {
      StringJoiner line = new StringJoiner("|");
      for (int column = 1; column <= types.size(); column++) {
        line.add(rows.getString(column));
      }
      lines.add(line.toString());
    }
    if (!ordered) {
      Collections.sort(lines);
    }
    return new Outcome(lines.isEmpty() ? "no rows" : String.join("; ", lines), types, "");
  }

  public boolean failed() {
    return text.startsWith("error ");
  }

  public boolean matches(Outcome other) {
    return text.equals(other.text) && types.equals(other.types);
  }

  @Override
  public String toString() {
    return text + " " + (failed() ? message.lines().findFirst().orElse("") : types);
  }
}
