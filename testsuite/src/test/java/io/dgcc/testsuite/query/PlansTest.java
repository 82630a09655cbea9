package io.dgcc.testsuite.query;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What JDBC shows of plans. The planner's own scripts have the plans themselves. */
class PlansTest {
  private static final List<String> SCHEMA =
      List.of("CREATE TABLE stock (w INT, item INT, quantity INT, PRIMARY KEY (w, item))");

  @Test
  void takeKeysAndLimitsFromParameters() throws SQLException {
    try (Database database = Database.dgcc(SCHEMA)) {
      database.run("INSERT INTO stock SELECT 1, x, x * x FROM SYSTEM_RANGE(1, 9)");
      String point = "SELECT quantity FROM stock WHERE w = 1 AND item = ?";
      for (Object key : List.of(7, 7L, "7", 7.0, new BigDecimal("7.00"))) {
        assertEquals("49", database.run(point, key).text());
      }
      assertEquals("no rows", database.run(point, 7.5).text());
      String listed =
          "SELECT quantity FROM stock WHERE w = 1 AND item = ANY(?) ORDER BY item DESC LIMIT ? OFFSET ?";
      assertEquals("25; 9", database.run(listed, new Integer[] {3, 8, 5, 3, 1}, 2, 1).text());
    }
  }

  @Test
  void areShownForTheArgumentsThatAreGiven() throws SQLException {
    try (Database database = Database.dgcc(SCHEMA)) {
      database.run("INSERT INTO stock SELECT 1, x, x FROM SYSTEM_RANGE(1, 100)");
      String range = " SELECT * FROM stock WHERE w = 1 AND item > ?";
      String seek = "seek STOCK by primary key (W, ITEM) ";
      assertEquals(seek + "[estimate=11]", database.run("EXPLAIN" + range, 90).text());
      assertTrue(database.run("EXPLAIN" + range, (Object) null).text().startsWith(seek));
      String analyzed = database.run("EXPLAIN ANALYZE" + range, 90).text();
      assertTrue(analyzed.startsWith(seek + "[estimate=11, rows=10, runs=1, ms="), analyzed);
      assertTrue(database.run("EXPLAIN ANALYZE" + range).failed());
      assertTrue(database.run("EXPLAIN ANALYZE CALL 1").failed());
    }
  }

  @Test
  void ofAWriteThatIsAnalyzedBelongToItsTransaction() throws SQLException {
    try (Database database = Database.dgcc(SCHEMA)) {
      database.run("INSERT INTO stock SELECT 1, x, x FROM SYSTEM_RANGE(1, 9)");
      database.connection.setAutoCommit(false);
      database.run("EXPLAIN ANALYZE DELETE FROM stock WHERE item > 2");
      assertEquals("2", database.run("SELECT COUNT(*) FROM stock").text());
      database.connection.rollback();
      assertEquals("9", database.run("SELECT COUNT(*) FROM stock").text());
    }
  }
}
