package io.dgcc.server.wire;

import io.dgcc.server.Server;
import io.dgcc.server.ServerOptions;
import io.dgcc.session.Database;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;

/** A server on loopback, with a database of its own. */
final class Running implements AutoCloseable {
  static final String PASSWORD = "open sesame";

  /** The password with one round of hashing, so that a test can log in often. */
  private static final String VERIFIER =
      "SCRAM-SHA-256$1:MDEyMzQ1Njc4OWFiY2RlZg==$dPSfzf7DCCViDZMSKS55jq2xrAWjzo6p4pcdBZQ/H5w=:J5iaHZu2D6dErv9eC29WdDcqGEu9aCsQKas6xcgYt3E=";

  final Connection owner;
  final Server server;

  Running() throws IOException, SQLException {
    this(new ServerOptions());
  }

  Running(ServerOptions options) throws IOException, SQLException {
    this("jdbc:dgcc:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=0", options);
  }

  Running(String url, ServerOptions options) throws IOException, SQLException {
    owner = DriverManager.getConnection(url);
    run("CREATE USER IF NOT EXISTS dgcc PASSWORD '" + VERIFIER + "' ADMIN");
    server = Server.start(owner, options.port(0));
  }

  static Running limited(String limit, int value) throws IOException, SQLException {
    return new Running(new ServerOptions().limit(limit, value));
  }

  int port() {
    return server.port();
  }

  /** Runs dgcc's SQL on the embedded connection. */
  void run(String... statements) throws SQLException {
    run(owner, statements);
  }

  static void run(Connection connection, String... statements) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      for (String sql : statements) {
        statement.execute(sql);
      }
    }
  }

  /** The values of a query, with a space between columns and a comma between rows. */
  static String query(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return text(statement.executeQuery(sql));
    }
  }

  static String text(ResultSet result) throws SQLException {
    List<String> rows = new ArrayList<>();
    while (result.next()) {
      List<String> values = new ArrayList<>();
      for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
        values.add(result.getString(i));
      }
      rows.add(String.join(" ", values));
    }
    return String.join(", ", rows);
  }

  /** A connection of pgjdbc, with settings such as {@code sslmode=require}. */
  Connection connect(String... settings) throws SQLException {
    return DriverManager.getConnection(
        "jdbc:postgresql://localhost:" + port() + "/dgcc?" + String.join("&", settings),
        "dgcc",
        PASSWORD);
  }

  Peer peer() throws IOException {
    return new Peer(port()).logIn();
  }

  /** Waits until so many connections wait for keys. */
  void awaitWaiters(int count) throws SQLException {
    while (owner.unwrap(Database.class).engine().waitingSessions() != count) {
      LockSupport.parkNanos(1_000_000);
    }
  }

  @Override
  public void close() throws SQLException {
    try (owner) {
      server.close();
    }
  }
}
