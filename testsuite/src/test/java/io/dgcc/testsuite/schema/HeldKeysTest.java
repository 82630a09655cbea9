package io.dgcc.testsuite.schema;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.testsuite.oracle.Outcome;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Constraints and DDL beside a transaction that is still open. */
class HeldKeysTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      INSERT INTO c VALUES (9, 2, NULL)     | DELETE FROM p WHERE id = 2          | error 23503
      INSERT INTO c VALUES (9, NULL, 20)    | UPDATE p SET u = 21 WHERE id = 2    | count 1
      DELETE FROM p WHERE id = 2            | INSERT INTO c VALUES (9, 2, NULL)   | error 23506
      UPDATE p SET u = 21 WHERE id = 2      | INSERT INTO c VALUES (9, NULL, 20)  | error 23506
      INSERT INTO p VALUES (3, 30, 0, 0)    | INSERT INTO c VALUES (9, 3, 30)     | count 1
      DELETE FROM c                         | DELETE FROM p WHERE id = 1          | count 1
      UPDATE p SET u = 30 WHERE id = 1      | INSERT INTO p VALUES (3, 30, 0, 0)  | error 23505
      UPDATE p SET a = -1 WHERE id = 1      | UPDATE p SET b = -1 WHERE id = 1    | error 23513
      INSERT INTO p VALUES (3, 30, 0, 0)    | MERGE INTO p VALUES (3, 31, 0, 0)   | count 1
      UPDATE p SET a = NULL                 | ALTER TABLE p ALTER a SET NOT NULL  | error 90081
      UPDATE p SET a = 2 WHERE id = 1       | CREATE UNIQUE INDEX i ON p (a)      | count 0
      DELETE FROM p WHERE id = 2            | ALTER TABLE c ADD q INT DEFAULT 2 REFERENCES p | error 23506
      INSERT INTO c VALUES (9, 2, NULL)     | DROP TABLE p CASCADE                | count 0
      INSERT INTO c VALUES (9, 2, NULL)     | CREATE TABLE d (n INT CHECK (n < 9)) AS SELECT id FROM c | error 23513
      """)
  void statementWaitsForTheTransactionAndThenSeesItsResult(
      String held, String waiting, String outcome) throws SQLException {
    String url = "jdbc:dgcc:mem:held;DB_CLOSE_DELAY=0;lockTimeout=20";
    try (Connection holder = DriverManager.getConnection(url);
        Connection other = DriverManager.getConnection(url);
        Statement statement = holder.createStatement()) {
      statement.execute(
          """
          CREATE TABLE p (id INT PRIMARY KEY, u INT UNIQUE, a INT, b INT, CHECK (a + b >= 0));
          CREATE TABLE c (id INT PRIMARY KEY, p INT REFERENCES p, u INT REFERENCES p (u) ON UPDATE CASCADE);
          INSERT INTO p VALUES (1, 10, 1, 1), (2, 20, 1, 1);
          INSERT INTO c VALUES (1, 1, NULL)
          """);
      holder.setAutoCommit(false);
      statement.execute(held);
      assertEquals("error HYT00", Outcome.of(other, waiting).text());
      holder.commit();
      assertEquals(outcome, Outcome.of(other, waiting).text());
    }
  }
}
