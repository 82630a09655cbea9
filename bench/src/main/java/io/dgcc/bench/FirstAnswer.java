package io.dgcc.bench;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Connects to a URL, runs statements, and prints the last one's answer. It needs only a driver. */
public final class FirstAnswer {
  private FirstAnswer() {}

  public static void main(String[] arguments) throws SQLException {
    try (Connection connection = DriverManager.getConnection(arguments[0]);
        Statement statement = connection.createStatement()) {
      for (int i = 1; i < arguments.length; i++) {
        statement.execute(arguments[i]);
      }
      ResultSet rows = statement.getResultSet();
      rows.next();
      System.out.println(rows.getInt(1));
    }
  }
}
