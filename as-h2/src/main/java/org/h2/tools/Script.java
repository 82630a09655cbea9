package org.h2.tools;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** Writes a database as a script. */
public final class Script {
  /** Takes {@code -url}, {@code -user}, {@code -password} and {@code -script}. */
  public static void main(String... arguments) throws SQLException {
    new Script().runTool(arguments);
  }

  public void runTool(String... arguments) throws SQLException {
    Options options = new Options(arguments);
    process(
        options.get("-url"),
        options.get("-user"),
        options.get("-password"),
        options.get("-script"),
        "",
        "");
  }

  public static void process(
      String url, String user, String password, String file, String before, String after)
      throws SQLException {
    try (Connection connection = DriverManager.getConnection(url, user, password)) {
      process(connection, file, before, after);
    }
  }

  /** Runs {@code SCRIPT before TO file after}. */
  public static void process(Connection connection, String file, String before, String after)
      throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute("SCRIPT " + before + " TO " + statement.enquoteLiteral(file) + " " + after);
    }
  }
}
