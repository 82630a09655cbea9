package io.dgcc.testsuite.query;

import com.google.common.collect.Lists;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A fresh database in memory, which is dropped when it is closed. */
final class Database implements AutoCloseable {
  private static final AtomicInteger COUNT = new AtomicInteger();

  final Connection connection;

  private Database(String url, List<String> statements) throws SQLException {
    connection = DriverManager.getConnection(url);
    for (String sql : statements) {
      execute(sql);
    }
  }

  static Database dgcc(List<String> statements) throws SQLException {
    return new Database("jdbc:dgcc:mem:queries" + COUNT.incrementAndGet(), statements);
  }

  static Database h2(List<String> statements) throws SQLException {
    return new Database("jdbc:h2:mem:", statements);
  }

  void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Each row as its values with commas between them. */
  List<String> rows(String sql, @Nullable Object... arguments) throws SQLException {
    List<String> lines = typesAndRows(sql, arguments);
    return lines.subList(1, lines.size());
  }

  /** A line with the names of the columns' types, and then the rows. */
  List<String> typesAndRows(String sql, @Nullable Object... arguments) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < arguments.length; i++) {
        statement.setObject(i + 1, arguments[i]);
      }
      ResultSet result = statement.executeQuery();
      int width = result.getMetaData().getColumnCount();
      List<String> lines = Lists.newArrayList(line(width, result.getMetaData()::getColumnTypeName));
      while (result.next()) {
        lines.add(line(width, result::getString));
      }
      return lines;
    }
  }

  private interface Cell {
    @Nullable String text(int column) throws SQLException;
  }

  private static String line(int width, Cell cell) throws SQLException {
    StringJoiner line = new StringJoiner(",");
    for (int column = 1; column <= width; column++) {
      line.add(cell.text(column));
    }
    return line.toString();
  }

  @Override
  public void close() throws SQLException {
    execute("SHUTDOWN");
    connection.close();
  }
}
