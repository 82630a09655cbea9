package io.dgcc.testsuite.writes;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.common.base.Splitter;
import io.dgcc.testsuite.batches.Sql;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Upserts, RETURNING, computed columns and triggers widen a procedure's keys no more than they
 * must.
 */
class WriteKeysTest {
  private static final String[] SCHEMA = {
    "CREATE TABLE counter (id INT PRIMARY KEY, n INT, other INT)",
    "CREATE TABLE person (id INT PRIMARY KEY, mail VARCHAR(9), n INT, lower_mail VARCHAR(9) AS (LOWER(mail)) UNIQUE)",
    "CREATE TABLE sale (id INT PRIMARY KEY, shop INT, amount INT)",
    "CREATE TRIGGER sold AFTER INSERT ON sale REFERENCING NEW AS s FOR EACH ROW WHEN (s.amount > 0) BEGIN ATOMIC DECLARE region INT; SET region = s.shop / 10; UPDATE counter SET n = n + s.amount WHERE id = region; END",
    "CREATE TRIGGER amended AFTER UPDATE OF amount ON sale REFERENCING OLD AS s FOR EACH ROW DELETE FROM counter WHERE id = s.shop",
    "CREATE TRIGGER moved AFTER UPDATE OF shop ON sale REFERENCING OLD AS s FOR EACH ROW DELETE FROM counter WHERE id = s.id"
  };

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
    INSERT INTO counter (id, n) VALUES (p, q) ON CONFLICT (id) DO UPDATE SET n = counter.n + q # COUNTER(ID from P)
    INSERT INTO counter (id, n) VALUES (p, q) ON DUPLICATE KEY UPDATE id = VALUES(n) # COUNTER(ID from P); COUNTER(ID from Q)
    INSERT INTO counter (id) VALUES (p) ON CONFLICT DO NOTHING RETURNING n # COUNTER(ID from P)
    UPDATE counter SET n = n + q WHERE id = p RETURNING n # COUNTER(ID from P)
    UPDATE person SET n = n + q WHERE id = p # PERSON(ID from P) commutes
    UPDATE person SET mail = q WHERE id = p # PERSON(ID from P); index; index(LOWER_MAIL from Q)
    INSERT INTO sale VALUES (p, q, 5) # COUNTER(ID from Q) commutes; SALE(ID from P)
    UPDATE sale SET amount = amount + q WHERE id = p # COUNTER(*); SALE(ID from P)
    UPDATE sale SET shop = q WHERE id = p # COUNTER(ID from P); SALE(ID from P)
    """)
  void keysAreAsNarrowAsTheArgumentsAllow(String write, String keys) throws SQLException {
    try (Connection dgcc = DriverManager.getConnection("jdbc:dgcc:mem:")) {
      Sql.execute(dgcc, SCHEMA);
      Sql.execute(dgcc, "CREATE PROCEDURE w(IN p INT, IN q INT) " + write);
      Set<String> found = new TreeSet<>();
      for (String row : Sql.rows(dgcc, "EXPLAIN PROCEDURE w")) {
        List<String> cells = Splitter.on('|').splitToList(row);
        found.add(
            cells.get(5).replaceFirst("index \\w+", "index")
                + (cells.get(7).startsWith("Commutes") ? " commutes" : ""));
      }
      assertEquals(keys, String.join("; ", found));
    }
  }
}
