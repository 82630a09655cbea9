package example.shop;

import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Fills the shop, and checks afterwards that no goods or money were made or lost. */
@Component
class Books {
  static final int PRODUCTS = 1_000;
  static final int CUSTOMERS = 10_000;

  /** Every 500th product is scarce and every 500th customer poor, so some checkouts are refused. */
  private static final String STOCK = "CASE WHEN MOD(id, 500) = 0 THEN 20 ELSE 100000000 END";

  private static final String MONEY = "CASE WHEN MOD(id, 500) = 0 THEN 50 ELSE 100000000 END";

  private final JdbcTemplate jdbc;

  Books(JdbcTemplate jdbc) {
    this.jdbc = jdbc;
  }

  void open() {
    for (String table : List.of("purchase_line", "purchase", "product", "customer")) {
      jdbc.execute("TRUNCATE TABLE " + table);
    }
    jdbc.update(
        "INSERT INTO product SELECT id, 0.99 + MOD(id, 40), "
            + STOCK
            + " FROM SYSTEM_RANGE(1, ?) r (id)",
        PRODUCTS);
    jdbc.update(
        "INSERT INTO customer SELECT id, " + MONEY + " FROM SYSTEM_RANGE(1, ?) r (id)", CUSTOMERS);
  }

  void check(long accepted) {
    expect("purchases", accepted, "SELECT COUNT(*) FROM purchase");
    expect(
        "products whose stock does not match their sales",
        0,
        unbalanced("product", "stock", STOCK, "quantity", "purchase_line"));
    expect(
        "customers whose money does not match their purchases",
        0,
        unbalanced("customer", "balance", MONEY, "total", "purchase"));
    expect(
        "cents between the takings and the goods sold",
        0,
        "SELECT 100 * ((SELECT SUM(total) FROM purchase) - SUM(price * quantity)) FROM purchase_line JOIN product ON id = product");
  }

  /** Counts the rows of a table where what is left and what went out do not make what there was. */
  private static String unbalanced(
      String table, String left, String initial, String out, String ledger) {
    return """
        SELECT COUNT(*) FROM (
          SELECT id FROM (SELECT id, %2$s amount FROM %1$s UNION ALL SELECT %1$s, %4$s FROM %5$s) entries
          GROUP BY id HAVING MIN(amount) < 0 OR SUM(amount) <> %3$s) wrong"""
        .formatted(table, left, initial, out, ledger);
  }

  private void expect(String what, long expected, String query) {
    Long found = jdbc.queryForObject(query, Long.class);
    if (found == null || found != expected) {
      throw new IllegalStateException("Found " + found + " " + what + ", not " + expected);
    }
  }
}
