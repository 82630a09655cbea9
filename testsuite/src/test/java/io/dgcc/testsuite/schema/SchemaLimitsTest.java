package io.dgcc.testsuite.schema;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.storage.error.Limits;
import io.dgcc.testsuite.oracle.Outcome;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SchemaLimitsTest {
  private Connection dgcc;

  @BeforeEach
  void connect() throws SQLException {
    dgcc = DriverManager.getConnection("jdbc:dgcc:mem:;maxMemory=" + (16 << 20));
  }

  @AfterEach
  void disconnect() throws SQLException {
    dgcc.close();
  }

  @Test
  void schemaMayReachEachLimitButNotPassIt() {
    expect("count 0", "CREATE TABLE wide (" + list(Limits.TABLE_COLUMNS, "c%s INT") + ")");
    expect("error 54011", "ALTER TABLE wide ADD more INT");
    expect("count 0", "CREATE INDEX ON wide (" + list(Limits.INDEX_COLUMNS, "c%s") + ")");
    expect("error 54000", "CREATE INDEX ON wide (" + list(Limits.INDEX_COLUMNS + 1, "c%s") + ")");
    expect("count 0", "CREATE TABLE keyed (" + list(Limits.TABLE_INDEXES, "c%s INT UNIQUE") + ")");
    expect("error 54000", "CREATE INDEX ON keyed (c1, c2)");
    expect("count 0", "CREATE TABLE " + "n".repeat(Limits.NAME_LENGTH) + " (a INT)");
    expect("error 42622", "CREATE TABLE " + "n".repeat(Limits.NAME_LENGTH + 1) + " (a INT)");
  }

  @Test
  void valuesMayHaveThousandsOfRows() {
    expect("count 0", "CREATE TABLE t (id INT PRIMARY KEY, s VARCHAR(9) UNIQUE)");
    expect("count 5000", "INSERT INTO t VALUES " + list(5_000, "(%1$s, 'a%1$s')"));
    expect("count 6000", "MERGE INTO t VALUES " + list(6_000, "(%1$s, 'b%1$s')"));
    expect("6000|b1", "SELECT COUNT(*), MIN(s) FROM t");
  }

  @Test
  void fullDatabaseRefusesGrowthAndGetsItsMemoryBack() {
    expect("count 0", "CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, s VARCHAR)");
    String fill = "INSERT INTO t (s) SELECT REPEAT('x', 1000) FROM SYSTEM_RANGE(1, 10000)";
    expect("count 10000", fill);
    expect("error 53200", "ALTER TABLE t ADD more INT");
    expect("error 53200", "CREATE TABLE copy AS SELECT * FROM t");
    expect("error 53200", fill);
    expect("count 10", "DELETE FROM t WHERE id <= 10");
    expect("count 9990", "TRUNCATE TABLE t");
    expect("count 10000", fill);
  }

  private void expect(String outcome, String sql) {
    Outcome found = Outcome.of(dgcc, sql);
    assertEquals(outcome, found.text(), found.message());
  }

  private static String list(int count, String item) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(item::formatted)
        .collect(Collectors.joining(", "));
  }
}
