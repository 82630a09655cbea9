package io.dgcc.bench.workload;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/** Fills a table through JDBC batches. */
public final class Inserter implements AutoCloseable {
  private static final int BATCH_ROWS = 1_000;

  private final PreparedStatement insert;
  private int pending;

  public Inserter(Connection connection, String table, int columns) throws SQLException {
    insert =
        connection.prepareStatement(
            "INSERT INTO "
                + table
                + " VALUES ("
                + String.join(", ", Collections.nCopies(columns, "?"))
                + ")");
  }

  public void add(@Nullable Object... values) throws SQLException {
    Statements.bind(insert, values);
    insert.addBatch();
    if (++pending == BATCH_ROWS) {
      flush();
    }
  }

  private void flush() throws SQLException {
    insert.executeBatch();
    pending = 0;
    if (!insert.getConnection().getAutoCommit()) {
      insert.getConnection().commit();
    }
  }

  @Override
  public void close() throws SQLException {
    try (insert) {
      if (pending > 0) {
        flush();
      }
    }
  }
}
