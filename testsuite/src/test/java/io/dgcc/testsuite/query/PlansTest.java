package io.dgcc.testsuite.query;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The plans that statements get, which depend on the schema alone. */
class PlansTest {
  private static final List<String> SCHEMA =
      List.of(
          "CREATE TABLE district (w INT, id INT, next_order INT, PRIMARY KEY (w, id))",
          "CREATE TABLE customer (w INT, d INT, id INT, family VARCHAR(16), given VARCHAR(16), email VARCHAR(40), PRIMARY KEY (w, d, id))",
          "CREATE INDEX by_name ON customer (w, d, family, given)",
          "CREATE UNIQUE INDEX by_email ON customer (email)",
          "CREATE TABLE orders (w INT, d INT, id INT, customer INT, placed DATE, PRIMARY KEY (w, d, id))",
          "CREATE INDEX by_customer ON orders (w, d, customer)",
          "CREATE INDEX by_date ON orders (placed DESC)",
          "CREATE TABLE line (w INT, d INT, o INT, n INT, item INT, PRIMARY KEY (w, d, o, n))",
          "CREATE TABLE stock (w INT, item INT, quantity INT, PRIMARY KEY (w, item))",
          "CREATE VIEW low AS SELECT w, item, 10 - quantity AS missing FROM stock WHERE quantity < 10");

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      textBlock =
          """
          SELECT * FROM stock WHERE w = 1 AND item = '7' => probe STOCK by primary key (W, ITEM), filtered
          UPDATE stock SET quantity = quantity + 1 WHERE w = 1 AND item = 2 => Update STOCK / probe STOCK by primary key (W, ITEM)
          SELECT id FROM customer WHERE email = 'x' AND w = 1 => probe CUSTOMER by index BY_EMAIL (EMAIL), filtered
          SELECT id FROM customer WHERE email LIKE 'x%' => seek CUSTOMER by index BY_EMAIL (EMAIL), filtered
          SELECT id FROM customer WHERE email IS NULL => seek CUSTOMER by index BY_EMAIL (EMAIL)
          SELECT id FROM customer WHERE w = 1 AND d = 2 AND family = 'x' ORDER BY given => seek CUSTOMER by index BY_NAME (W, D, FAMILY)
          SELECT id FROM orders WHERE w = 1 AND d = 2 AND customer = 3 ORDER BY id DESC LIMIT 1 => limit / seek ORDERS by index BY_CUSTOMER (W, D, CUSTOMER), backwards
          SELECT id FROM orders ORDER BY placed DESC LIMIT 5 => limit / scan ORDERS by index BY_DATE
          SELECT id FROM orders ORDER BY customer LIMIT 5 => limit / sort for the first rows / scan ORDERS by primary key
          SELECT id FROM orders WHERE w = 1 AND (d, id) > (2, 3) ORDER BY d, id => seek ORDERS by primary key (W, D), filtered
          SELECT MIN(id) FROM orders WHERE w = 1 AND d = 2 => aggregate / limit / seek ORDERS by primary key (W, D)
          SELECT MAX(placed) FROM orders => aggregate / limit / seek ORDERS by index BY_DATE (PLACED)
          SELECT COUNT(*) FROM orders => one row
          SELECT * FROM stock WHERE w = 1 AND item IN (3, 1, 2) ORDER BY item => nested loop / each key of a list / probe STOCK by primary key (W, ITEM)
          SELECT * FROM stock WHERE w = 1 AND item = ANY(ARRAY[1, 2]) => nested loop / each key of a list / probe STOCK by primary key (W, ITEM)
          SELECT * FROM (SELECT w, d, COUNT(*) FROM orders GROUP BY w, d) WHERE w = 1 => filter / group / seek ORDERS by primary key (W)
          SELECT * FROM (SELECT w, item FROM stock UNION SELECT w, id FROM district) WHERE w = 1 AND item = 2 => filter / distinct / union all / probe STOCK by primary key (W, ITEM) / probe DISTRICT by primary key (W, ID)
          SELECT * FROM low WHERE w = 1 AND item = 2 => probe STOCK by primary key (W, ITEM), filtered
          SELECT 1 FROM stock s, line l, district d WHERE d.w = 1 AND d.id = 2 AND l.w = d.w AND l.d = d.id AND o BETWEEN next_order - 20 AND next_order AND s.w = l.w AND s.item = l.item AND quantity < 9 => nested loop / probe DISTRICT by primary key (W, ID) / seek LINE by primary key (W, D, O) / probe STOCK by primary key (W, ITEM), filtered
          SELECT 1 FROM orders o LEFT JOIN customer c ON (c.w, c.d, c.id) = (o.w, o.d, customer) WHERE email = 'x' => nested loop / probe CUSTOMER by index BY_EMAIL (EMAIL) / seek ORDERS by index BY_CUSTOMER (W, D, CUSTOMER)
          SELECT 1 FROM stock JOIN line ON quantity = n => nested loop / scan STOCK by primary key / hash join / scan LINE by primary key
          SELECT 1 FROM stock WHERE EXISTS (SELECT 1 FROM line WHERE n = quantity) => scan STOCK by primary key, filtered / subquery / hash join / scan LINE by primary key
          """)
  void useTheBestIndex(String sql, String plan) throws SQLException {
    try (Database database = Database.dgcc(SCHEMA)) {
      assertEquals(plan, database.run("EXPLAIN " + sql).text().replaceAll("\\n *", " / "));
    }
  }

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
}
