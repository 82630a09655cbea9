package io.dgcc.bench.tpcc;

import io.dgcc.bench.workload.Statements;
import io.dgcc.bench.workload.Tally;
import java.sql.SQLException;
import java.util.List;

/**
 * TPC-C's consistency conditions, by district, and that the tables hold just what was committed.
 */
final class Consistency {
  private Consistency() {}

  static void check(Tpcc tpcc, Statements sql, Tally committed) throws SQLException {
    long customers = (long) Tpcc.DISTRICTS * tpcc.customers();
    long cents = customers * Population.FIRST_PAYMENT_CENTS + committed.of(Tpcc.PAYMENT);
    sql.expect(cents, "SELECT w_ytd * 100 FROM warehouse");
    sql.expect(cents, "SELECT SUM(d_ytd) * 100 FROM district");
    sql.expect(cents, "SELECT SUM(c_ytd_payment) * 100 FROM customer");
    sql.expect(customers + committed.of(Tpcc.NEW_ORDER), "SELECT COUNT(*) FROM orders");
    sql.expect(
        sql.number("SELECT SUM(c_payment_cnt) FROM customer"), "SELECT COUNT(*) FROM history");
    sql.expect(
        sql.number("SELECT SUM(s_ytd) FROM stock"),
        "SELECT COALESCE(SUM(ol_quantity), 0) FROM order_line WHERE ol_o_id > " + tpcc.customers());
    sql.expect(0, "SELECT COUNT(*) FROM stock WHERE s_quantity NOT BETWEEN 10 AND 100");
    List<Object> payments =
        sql.query("SELECT SUM(h_amount) * 100 FROM history GROUP BY h_d_id ORDER BY h_d_id");
    for (int d = 1; d <= Tpcc.DISTRICTS; d++) {
      String place = " = " + Tpcc.WAREHOUSE + " AND %s_d_id = " + d;
      String district = " FROM district WHERE d_id = " + d;
      String orders = " FROM orders WHERE o_w_id" + place.formatted("o");
      String open = " FROM new_orders WHERE no_w_id" + place.formatted("no");
      String lines = " FROM order_line WHERE ol_w_id" + place.formatted("ol");
      String buyers = " FROM customer WHERE c_w_id" + place.formatted("c");
      sql.expect(
          Math.round(((Number) payments.get(d - 1)).doubleValue()),
          "SELECT d_ytd * 100" + district);
      long last = sql.number("SELECT d_next_o_id - 1" + district);
      sql.expect(last, "SELECT MAX(o_id)" + orders);
      long waiting = sql.number("SELECT COUNT(*)" + open);
      sql.expect(
          waiting,
          "SELECT COUNT(*)"
              + open
              + " AND no_o_id BETWEEN "
              + (last - waiting + 1)
              + " AND "
              + last);
      sql.expect(waiting, "SELECT COUNT(*)" + orders + " AND o_carrier_id IS NULL");
      sql.expect(
          last - waiting - Population.deliveredOrders(tpcc), "SELECT SUM(c_delivery_cnt)" + buyers);
      sql.expect(sql.number("SELECT SUM(o_ol_cnt)" + orders), "SELECT COUNT(*)" + lines);
      String delivered = lines + " AND ol_delivery_d IS NOT NULL";
      sql.expect(
          sql.number("SELECT SUM(o_ol_cnt)" + orders + " AND o_carrier_id IS NOT NULL"),
          "SELECT COUNT(*)" + delivered);
      sql.expect(
          sql.number("SELECT SUM(ol_amount) * 100" + delivered),
          "SELECT SUM(c_balance + c_ytd_payment) * 100" + buyers);
    }
  }
}
