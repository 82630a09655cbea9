package io.dgcc.bench.queries;

import io.dgcc.bench.run.Product;
import io.dgcc.bench.workload.Statements;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Timer;
import java.util.TimerTask;

/** Runs one prepared query again and again, each time with its next arguments. */
final class Repeater implements AutoCloseable {
  private final Product product;
  private final Connection connection;
  private final Query query;
  private final List<Object[]> arguments;
  private final List<Getter> getters = new ArrayList<>();
  private PreparedStatement statement;
  private int runs;

  private interface Getter {
    void read(ResultSet rows, int column) throws SQLException;
  }

  Repeater(Product product, Connection connection, Query query) throws SQLException {
    this.product = product;
    this.connection = connection;
    this.query = query;
    arguments = query.arguments().stream().map(List::toArray).toList();
    statement = connection.prepareStatement(query.sql());
  }

  /**
   * H2 hands back a statement's last result if its arguments are the same. Turning that off would
   * also have it run an uncorrelated subquery for every row, so it gets a new statement instead.
   */
  private Object[] nextArguments() throws SQLException {
    if (product == Product.H2 && arguments.size() == 1) {
      statement.close();
      statement = connection.prepareStatement(query.sql() + " -- " + System.nanoTime());
    }
    return arguments.get(runs++ % arguments.size());
  }

  /** Runs the query, and cancels it at the limit. */
  Answer answer(double limitSeconds) throws SQLException {
    Object[] next = nextArguments();
    Statements.bind(statement, next);
    PreparedStatement running = statement;
    Timer timer = new Timer("time-limit", true);
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            try {
              running.cancel();
            } catch (SQLException e) {
              System.err.println("Cannot cancel " + query.name() + ": " + e.getMessage());
            }
          }
        },
        (long) Math.ceil(limitSeconds * 1e3));
    try (ResultSet rows = running.executeQuery()) {
      return Answer.of(rows);
    } finally {
      timer.cancel();
    }
  }

  /** The time to bind the arguments, run the query and read every value. */
  long nanosOfRun() throws SQLException {
    Object[] next = nextArguments();
    long start = System.nanoTime();
    Statements.bind(statement, next);
    try (ResultSet rows = statement.executeQuery()) {
      while (rows.next()) {
        if (getters.isEmpty()) {
          chooseGetters(rows);
        }
        for (int column = 1; column <= getters.size(); column++) {
          getters.get(column - 1).read(rows, column);
        }
      }
    }
    return System.nanoTime() - start;
  }

  /** An application knows its columns' types, and to ask for them costs SQLite a native call. */
  private void chooseGetters(ResultSet first) throws SQLException {
    for (int column = 1; column <= first.getMetaData().getColumnCount(); column++) {
      Object value = first.getObject(column);
      if (value instanceof Integer || value instanceof Long) {
        getters.add(ResultSet::getLong);
      } else if (value instanceof Double) {
        getters.add(ResultSet::getDouble);
      } else if (value instanceof String) {
        getters.add(ResultSet::getString);
      } else {
        getters.add(ResultSet::getObject);
      }
    }
  }

  @Override
  public void close() throws SQLException {
    statement.close();
  }
}
