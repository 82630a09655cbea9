package io.dgcc.testsuite.query;

import io.dgcc.testsuite.oracle.Outcome;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;

/** A fresh database in memory, which is dropped when it is closed. */
final class Database implements AutoCloseable {
  final Connection connection;

  private Database(String url, List<String> statements) throws SQLException {
    connection = DriverManager.getConnection(url);
    try (Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }

  static Database dgcc(List<String> statements) throws SQLException {
    return new Database("jdbc:dgcc:mem:", statements);
  }

  /** A database that runs every call as a graph, where assertions hold it to its conflict keys. */
  static Database guarded(List<String> statements) throws SQLException {
    return new Database("jdbc:dgcc:mem:;execution=pieces", statements);
  }

  /** One of several connections to a database. None of them waits for another. */
  static Database shared(String name, List<String> statements) throws SQLException {
    return new Database("jdbc:dgcc:mem:" + name + ";LOCK_TIMEOUT=1;DB_CLOSE_DELAY=0", statements);
  }

  static Database h2(List<String> statements) throws SQLException {
    return new Database("jdbc:h2:mem:", statements);
  }

  /** Has dgcc plan from statistics that are made up from a seed. */
  void misinform(long seed) throws SQLException {
    connection
        .unwrap(io.dgcc.session.Database.class)
        .planner()
        .useStatistics(new RandomStatistics(seed));
  }

  Outcome run(String sql, Object... arguments) {
    return Outcome.of(connection, sql, arguments);
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
