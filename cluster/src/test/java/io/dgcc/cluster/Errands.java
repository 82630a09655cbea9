package io.dgcc.cluster;

import io.dgcc.driver.CallResult;
import io.dgcc.driver.DgccConnection;
import io.dgcc.driver.Procedure;
import java.sql.BatchUpdateException;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;

/**
 * Seeded requests of every kind, whose answers depend on all that went before. Each gives its whole
 * answer as a text, so that a connection can be held to an embedded one.
 */
final class Errands {
  static final String SCHEMA =
      """
      CREATE SCHEMA %1$s; SET SCHEMA %1$s;
      CREATE TABLE purse(id INT PRIMARY KEY, coins INT CHECK (coins >= 0));
      INSERT INTO purse VALUES (0, 5), (1, 5), (2, 5);
      CREATE TABLE note(id INT PRIMARY KEY, twice INT GENERATED ALWAYS AS (id * 2), n INT);
      CREATE PROCEDURE move(a INT, b INT, n INT) BEGIN ATOMIC
        IF (SELECT coins FROM purse WHERE id = a) < n THEN SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = 'too few'; END IF;
        UPDATE purse SET coins = coins - n WHERE id = a; UPDATE purse SET coins = coins + n WHERE id = b;
      END;
      CREATE PROCEDURE give(a INT, OUT total INT) DYNAMIC RESULT SETS 1 BEGIN ATOMIC
        DECLARE c CURSOR WITH RETURN FOR SELECT * FROM purse ORDER BY id;
        UPDATE purse SET coins = coins + 1 WHERE id = a;
        SET total = (SELECT SUM(coins) FROM purse); OPEN c;
      END;
      CREATE PROCEDURE peek(a INT, OUT total INT) BEGIN ATOMIC SET total = (SELECT coins FROM purse WHERE id = a); END""";

  static final int KINDS = 9;

  private final Connection connection;
  private final Random random;
  private final List<Object> told = new ArrayList<>();

  private Errands(Connection connection, long seed) {
    this.connection = connection;
    random = new Random(seed);
  }

  static String run(Connection connection, int kind, long seed) throws SQLException {
    Errands errand = new Errands(connection, seed);
    try (Statement statement = connection.createStatement()) {
      errand.run(kind, statement);
    } catch (SQLException e) {
      errand.tell(e);
    }
    return errand.told.toString();
  }

  private void run(int kind, Statement statement) throws SQLException {
    int id = random.nextInt(60);
    switch (kind) {
      case 0 -> submit();
      case 1 -> {
        try (CallableStatement call = connection.prepareCall("{call give(?, ?)}")) {
          call.setInt(1, purse());
          call.registerOutParameter(2, Types.INTEGER);
          call.execute();
          tell(call.getResultSet());
          told.add(call.getInt(2));
        }
      }
      case 2 -> {
        told.add(
            statement.executeUpdate(
                "INSERT INTO note(id, n) VALUES (%d, 0), (%d, 0)".formatted(id + 100, id + 200),
                Statement.RETURN_GENERATED_KEYS));
        tell(statement.getGeneratedKeys());
      }
      case 3 -> batch();
      case 4 -> {
        for (String sql :
            List.of(
                "UPDATE note SET n = n + 1",
                "SET SCHEMA nowhere",
                "CALL move(0, 1, 6)",
                "CALL move(1, 0, 3)",
                "DELETE FROM note WHERE id < 20",
                "CREATE TABLE t" + id + "(n INT)")) {
          statement.addBatch(sql);
        }
        told.add(Arrays.toString(statement.executeBatch()));
      }
      case 5 ->
          text(
              statement,
              "CREATE TABLE passing(n INT); INSERT INTO passing SELECT coins FROM purse; SELECT SUM(n) FROM passing; SET @v = (SELECT MAX(n) FROM passing); DROP TABLE passing; UPDATE note SET n = n + @v");
      case 6 ->
          text(
              statement,
              "SELECT * FROM purse ORDER BY id; EXECUTE IMMEDIATE 'CALL move(2, 0, 1)'; UPDATE purse SET coins = coins - 4 WHERE id = 1; SELECT @v");
      case 7 ->
          tell(
              statement.executeQuery(
                  "SELECT * FROM FINAL TABLE (UPDATE note SET n = n + 1 WHERE id < 30) ORDER BY id"));
      default ->
          text(
              statement,
              "BEGIN; UPDATE purse SET coins = coins + 1; SELECT SUM(coins) FROM purse; COMMIT; UPDATE note SET n = n - 1");
    }
  }

  private int purse() {
    return random.nextInt(3);
  }

  /** Many are refused, and would not be a little later. A request comes between them. */
  private void submit() throws SQLException {
    DgccConnection own = connection.unwrap(DgccConnection.class);
    Procedure move = own.procedure("move");
    Procedure give = own.procedure("give");
    Procedure peek = own.procedure("peek");
    List<CompletableFuture<Object>> answers = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      answers.add(
          i % 100 == 7
              ? give.submit(purse()).thenApply(answer -> answer)
              : i % 10 == 0
                  ? peek.submit(purse()).thenApply(answer -> answer.getObject(2))
                  : move.submit(purse(), purse(), random.nextInt(9)).thenApply(answer -> "moved"));
      if (i == 200) {
        told.add(contents(connection));
      }
    }
    for (CompletableFuture<Object> answer : answers) {
      Object value = answer.exceptionally(Throwable::getCause).join();
      if (value instanceof CallResult result) {
        told.add(result.getObject("total"));
        tell(result.resultSets().get(0));
      } else if (value instanceof SQLException failure) {
        tell(failure);
      } else {
        told.add(value);
      }
    }
  }

  private void batch() throws SQLException {
    try (PreparedStatement insert =
        connection.prepareStatement(
            "INSERT INTO note(id, n) VALUES (?, 1)", Statement.RETURN_GENERATED_KEYS)) {
      for (int i = 0; i < 12; i++) {
        insert.setInt(1, random.nextInt(60));
        insert.addBatch();
      }
      try {
        told.add(Arrays.toString(insert.executeBatch()));
      } finally {
        tell(insert.getGeneratedKeys());
      }
    }
  }

  private void text(Statement statement, String sql) throws SQLException {
    for (boolean rows = statement.execute(sql);
        rows || statement.getUpdateCount() >= 0;
        rows = statement.getMoreResults()) {
      if (rows) {
        tell(statement.getResultSet());
      } else {
        told.add(statement.getUpdateCount());
      }
    }
  }

  private void tell(SQLException failure) {
    told.add(failure.getSQLState() + " " + failure.getMessage());
    if (failure instanceof BatchUpdateException batch) {
      told.add(Arrays.toString(batch.getUpdateCounts()));
    }
  }

  private void tell(ResultSet rows) throws SQLException {
    told.add(rowsOf(rows));
  }

  static String rowsOf(ResultSet rows) throws SQLException {
    List<String> lines = new ArrayList<>();
    while (rows.next()) {
      StringJoiner line = new StringJoiner(" ");
      for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
        line.add(rows.getString(i));
      }
      lines.add(line.toString());
    }
    return String.join(", ", lines);
  }

  static String query(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      return rowsOf(statement.executeQuery(sql));
    }
  }

  static void execute(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  static String contents(Connection connection) throws SQLException {
    return query(
        connection, "SELECT id, coins FROM purse UNION ALL SELECT id, n FROM note ORDER BY 1, 2");
  }
}
