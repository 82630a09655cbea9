package io.dgcc.testsuite.remote;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import io.dgcc.server.ServerOptions;
import java.io.IOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.UUID;

/** The two ways in which the driver reaches a database. */
public enum Reach {
  EMBEDDED,
  TCP;

  /**
   * A new database in memory, which lasts until this is closed, and an embedded connection to it.
   */
  public record Site(String url, Connection owner, AutoCloseable keeper) implements AutoCloseable {
    public Connection connect(String settings) throws SQLException {
      return DriverManager.getConnection(url + settings);
    }

    @Override
    public void close() {
      assertDoesNotThrow(keeper::close);
    }
  }

  public Site open() throws SQLException, IOException {
    if (this == TCP) {
      Served served = new Served(new ServerOptions());
      return new Site(served.url(), served.owner, served);
    }
    String url = "jdbc:dgcc:mem:" + UUID.randomUUID() + ";DB_CLOSE_DELAY=0";
    Connection owner = DriverManager.getConnection(url);
    return new Site(url, owner, owner);
  }
}
