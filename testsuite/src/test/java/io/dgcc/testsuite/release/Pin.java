package io.dgcc.testsuite.release;

import io.dgcc.parser.ScriptSplitter;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/**
 * Has a release write a database and die with its log unreplayed. It runs as a source file, with
 * that release's jar as its class path, and is given a folder that holds {@code write.sql}.
 */
public final class Pin {
  private static final int KEPT_ZEROS = 64;

  private Pin() {}

  public static void main(String[] arguments) throws Exception {
    Path folder = Path.of(arguments[0]);
    Path live = Files.createTempDirectory("pin");
    Connection connection = DriverManager.getConnection("jdbc:dgcc:file:" + live);
    run(connection, folder.resolve("write.sql"));
    Files.write(folder.resolve("contents.txt"), contents(connection));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(live, "{log,checkpoint}-*")) {
      for (Path file : files) {
        Files.write(folder.resolve(file.getFileName()), withFewZeros(Files.readAllBytes(file)));
      }
    }
    Runtime.getRuntime().halt(0);
  }

  /** A log is followed by zeros, which need not all be kept. */
  private static byte[] withFewZeros(byte[] file) {
    int end = file.length;
    while (file[end - 1] == 0) {
      end--;
    }
    return Arrays.copyOf(file, Math.min(file.length, end + KEPT_ZEROS));
  }

  static void run(Connection connection, Path script) throws IOException, SQLException {
    try (Statement statement = connection.createStatement()) {
      for (ScriptSplitter.Part part : ScriptSplitter.split(Files.readString(script)).statements()) {
        statement.execute(part.text());
      }
    }
  }

  /** The columns and the rows of every table and view, and the name of every routine. */
  static List<String> contents(Connection connection) throws SQLException {
    List<String> lines = new ArrayList<>();
    for (String name :
        rows(
            connection,
            "SELECT QUOTE_IDENT(TABLE_SCHEMA) || '.' || QUOTE_IDENT(TABLE_NAME) FROM"
                + " INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA NOT IN ('INFORMATION_SCHEMA', 'SYS')")) {
      try (Statement statement = connection.createStatement();
          ResultSet result = statement.executeQuery("SELECT * FROM " + name)) {
        StringJoiner labels = new StringJoiner("|", "== " + name + " ", "");
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          labels.add(result.getMetaData().getColumnLabel(column));
        }
        lines.add(labels.toString());
        lines.addAll(rows(result));
      }
    }
    lines.add("== routines");
    lines.addAll(rows(connection, "SELECT ROUTINE_NAME FROM INFORMATION_SCHEMA.ROUTINES"));
    return lines;
  }

  private static List<String> rows(Connection connection, String query) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(query)) {
      return rows(result);
    }
  }

  private static List<String> rows(ResultSet result) throws SQLException {
    List<String> rows = new ArrayList<>();
    while (result.next()) {
      StringJoiner row = new StringJoiner("|");
      for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
        row.add(inAscii(String.valueOf(result.getString(column))));
      }
      rows.add(row.toString());
    }
    rows.sort(null);
    return rows;
  }

  /** Half of a surrogate pair has no UTF-8. */
  private static String inAscii(String text) {
    StringBuilder ascii = new StringBuilder();
    text.chars()
        .forEach(c -> ascii.append(c >= ' ' && c <= '~' ? (char) c : "\\%04x".formatted(c)));
    return ascii.toString();
  }
}
