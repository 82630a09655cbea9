package io.dgcc.bench.workload;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Runs SQL on one connection, preparing each text once. */
public final class Statements {
  private final Connection connection;
  private final Map<String, PreparedStatement> prepared = new HashMap<>();

  private final boolean sqlite;

  public Statements(Connection connection) throws SQLException {
    this.connection = connection;
    sqlite = connection.getMetaData().getDatabaseProductName().equals("SQLite");
  }

  /** Ends the transaction. SQLite's driver would parse two statements each time to do that. */
  public void end(boolean commit) throws SQLException {
    if (sqlite) {
      prepare(commit ? "COMMIT" : "ROLLBACK").execute();
      prepare("BEGIN").execute();
    } else if (commit) {
      connection.commit();
    } else {
      connection.rollback();
    }
  }

  public int update(String sql, Object... arguments) throws SQLException {
    return bind(sql, arguments).executeUpdate();
  }

  /** Refuses the transaction if no row changes. */
  public void updateOrRefuse(String sql, Object... arguments) throws SQLException {
    if (update(sql, arguments) == 0) {
      throw new SQLException("No row to change", Workload.REFUSAL);
    }
  }

  /** A query's first value. Refuses the transaction if there is none. */
  public Object valueOrRefuse(String sql, Object... arguments) throws SQLException {
    List<Object> values = query(sql, arguments);
    if (values.isEmpty()) {
      throw new SQLException("No such row", Workload.REFUSAL);
    }
    return values.get(0);
  }

  /** Empties a table in the database's quickest way. */
  public void truncate(String table) throws SQLException {
    update((sqlite ? "DELETE FROM " : "TRUNCATE TABLE ") + table);
  }

  /** The values of all rows, one row after another. */
  public List<Object> query(String sql, Object... arguments) throws SQLException {
    List<Object> values = new ArrayList<>();
    drain(bind(sql, arguments).executeQuery(), values);
    return values;
  }

  /** Appends every value of a result set, and closes it. */
  public static void drain(ResultSet rows, List<Object> values) throws SQLException {
    try (rows) {
      int columns = rows.getMetaData().getColumnCount();
      while (rows.next()) {
        for (int i = 1; i <= columns; i++) {
          values.add(rows.getObject(i));
        }
      }
    }
  }

  /** The single number that a query returns, to the nearest whole one. */
  public long number(String sql, Object... arguments) throws SQLException {
    return Math.round(((Number) query(sql, arguments).get(0)).doubleValue());
  }

  /** Fails unless a query returns this number. */
  public void expect(long expected, String sql) throws SQLException {
    long found = number(sql);
    if (found != expected) {
      throw new IllegalStateException(
          "Broken invariant: " + sql + " gives " + found + ", not " + expected);
    }
  }

  /** Prepares what another connection has run, so that no timed run has to. */
  public void prepareLike(Statements other) throws SQLException {
    for (String sql : other.prepared.keySet()) {
      prepare(sql);
    }
  }

  public Connection connection() {
    return connection;
  }

  private PreparedStatement prepare(String sql) throws SQLException {
    PreparedStatement statement = prepared.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      prepared.put(sql, statement);
    }
    return statement;
  }

  private PreparedStatement bind(String sql, Object[] arguments) throws SQLException {
    PreparedStatement statement = prepare(sql);
    bind(statement, arguments);
    return statement;
  }

  public static void bind(PreparedStatement statement, @Nullable Object[] arguments)
      throws SQLException {
    for (int i = 0; i < arguments.length; i++) {
      if (arguments[i] instanceof Integer number) {
        statement.setInt(i + 1, number);
      } else if (arguments[i] instanceof Long number) {
        statement.setLong(i + 1, number);
      } else if (arguments[i] instanceof String text) {
        statement.setString(i + 1, text);
      } else if (arguments[i] instanceof int[] numbers) {
        Integer[] boxed = new Integer[numbers.length];
        Arrays.setAll(boxed, n -> numbers[n]);
        statement.setArray(i + 1, statement.getConnection().createArrayOf("INTEGER", boxed));
      } else {
        statement.setObject(i + 1, arguments[i]);
      }
    }
  }
}
