package io.dgcc.bench.tpcc;

import io.dgcc.bench.workload.Request;
import io.dgcc.bench.workload.Statements;
import io.dgcc.bench.workload.Workload;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;

/**
 * TPC-C's transactions as plain statements. A row is updated before it is read, so that they keep
 * the consistency conditions under {@code READ COMMITTED} too.
 */
final class Transactions {
  private static final String DISTRICT = " WHERE d_w_id = ? AND d_id = ?";
  private static final String CUSTOMER = " WHERE c_w_id = ? AND c_d_id = ? AND c_id = ?";
  private static final String ORDER = " WHERE o_w_id = ? AND o_d_id = ? AND o_id = ?";
  private static final String LINES = " WHERE ol_w_id = ? AND ol_d_id = ? AND ol_o_id = ?";
  private static final String STOCK = " WHERE s_w_id = ? AND s_i_id = ?";
  private static final List<String> STOCK_BY_DISTRICT =
      IntStream.rangeClosed(1, Tpcc.DISTRICTS)
          .mapToObj(d -> "SELECT s_data, s_dist_" + d / 10 + d % 10 + " FROM stock" + STOCK)
          .toList();

  private final Statements sql;
  private final Request request;
  private final Object[] arguments;
  private final int w;

  Transactions(Statements sql, Request request) {
    this.sql = sql;
    this.request = request;
    arguments = request.arguments();
    w = request.integer(0);
  }

  List<Object> run() throws SQLException {
    return switch (request.procedure()) {
      case Tpcc.NEW_ORDER -> newOrder(request.integer(1), request.integer(2));
      case Tpcc.PAYMENT -> payment(request.integer(1), request.integer(2), request.integer(3));
      case Tpcc.ORDER_STATUS -> orderStatus(request.integer(1));
      case Tpcc.DELIVERY -> delivery();
      default -> stockLevel(request.integer(1));
    };
  }

  private List<Object> newOrder(int d, int c) throws SQLException {
    int[] items = request.integers(4);
    int[] suppliers = request.integers(5);
    Object warehouseTax = sql.query("SELECT w_tax FROM warehouse WHERE w_id = ?", w).get(0);
    sql.update("UPDATE district SET d_next_o_id = d_next_o_id + 1" + DISTRICT, w, d);
    List<Object> district =
        sql.query("SELECT d_tax, d_next_o_id - 1 FROM district" + DISTRICT, w, d);
    List<Object> customer =
        sql.query("SELECT c_discount, c_last, c_credit FROM customer" + CUSTOMER, w, d, c);
    Object o = district.get(1);
    BigDecimal subtotal = BigDecimal.ZERO;
    StringBuilder brands = new StringBuilder();
    int allLocal = 1;
    for (int n = 0; n < items.length; n++) {
      List<Object> item = sql.query("SELECT i_price, i_data FROM item WHERE i_id = ?", items[n]);
      if (item.isEmpty()) {
        throw new SQLException("Item number is not valid", Workload.REFUSAL);
      }
      int quantity = request.integers(6)[n];
      int remote = suppliers[n] == w ? 0 : 1;
      allLocal &= 1 - remote;
      sql.update(
          "UPDATE stock SET s_quantity = s_quantity - ? + CASE WHEN s_quantity < ? THEN 91 ELSE 0 END,"
              + " s_ytd = s_ytd + ?, s_order_cnt = s_order_cnt + 1, s_remote_cnt = s_remote_cnt + ?"
              + STOCK,
          quantity,
          quantity + 10,
          quantity,
          remote,
          suppliers[n],
          items[n]);
      List<Object> stock = sql.query(STOCK_BY_DISTRICT.get(d - 1), suppliers[n], items[n]);
      BigDecimal amount = decimal(item.get(0)).multiply(BigDecimal.valueOf(quantity));
      sql.update(
          "INSERT INTO order_line VALUES (?, ?, ?, ?, ?, ?, NULL, ?, ?, ?)",
          w,
          d,
          o,
          n + 1,
          items[n],
          suppliers[n],
          quantity,
          amount,
          stock.get(1));
      subtotal = subtotal.add(amount);
      brands.append(isOriginal(item.get(1)) && isOriginal(stock.get(0)) ? 'B' : 'G');
    }
    sql.update(
        "INSERT INTO orders VALUES (?, ?, ?, ?, ?, NULL, ?, ?)",
        w,
        d,
        o,
        c,
        arguments[3],
        items.length,
        allLocal);
    sql.update("INSERT INTO new_orders VALUES (?, ?, ?)", w, d, o);
    BigDecimal total =
        subtotal
            .multiply(BigDecimal.ONE.subtract(decimal(customer.get(0))))
            .multiply(BigDecimal.ONE.add(decimal(warehouseTax)).add(decimal(district.get(0))));
    return List.of(
        o,
        customer.get(1),
        customer.get(2),
        brands.toString(),
        total.setScale(2, RoundingMode.HALF_UP));
  }

  private List<Object> payment(int d, int payerW, int payerD) throws SQLException {
    Object amount = arguments[6];
    sql.update("UPDATE warehouse SET w_ytd = w_ytd + ? WHERE w_id = ?", amount, w);
    Object warehouseName = sql.query("SELECT w_name FROM warehouse WHERE w_id = ?", w).get(0);
    sql.update("UPDATE district SET d_ytd = d_ytd + ?" + DISTRICT, amount, w, d);
    Object districtName = sql.query("SELECT d_name FROM district" + DISTRICT, w, d).get(0);
    Object c = customer(payerW, payerD, arguments[4], arguments[5]);
    sql.update(
        "UPDATE customer SET c_balance = c_balance - ?, c_ytd_payment = c_ytd_payment + ?,"
            + " c_payment_cnt = c_payment_cnt + 1"
            + CUSTOMER,
        amount,
        amount,
        payerW,
        payerD,
        c);
    List<Object> customer =
        sql.query(
            "SELECT c_first, c_balance, c_credit FROM customer" + CUSTOMER, payerW, payerD, c);
    if (customer.get(2).equals("BC")) {
      String note = c + " " + payerD + " " + payerW + " " + d + " " + w + " " + amount + "|";
      sql.update(
          "UPDATE customer SET c_data = SUBSTR(? || c_data, 1, 500)" + CUSTOMER,
          note,
          payerW,
          payerD,
          c);
    }
    sql.update(
        "INSERT INTO history VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        payerW,
        payerD,
        c,
        w,
        d,
        arguments[7],
        amount,
        warehouseName + "    " + districtName);
    return List.of(c, customer.get(0), customer.get(1));
  }

  private List<Object> orderStatus(int d) throws SQLException {
    Object c = customer(w, d, arguments[2], arguments[3]);
    List<Object> answer = sql.query("SELECT c_first, c_balance FROM customer" + CUSTOMER, w, d, c);
    List<Object> order =
        sql.query(
            "SELECT o_id, o_carrier_id FROM orders WHERE o_w_id = ? AND o_d_id = ? AND o_c_id = ?"
                + " ORDER BY o_w_id DESC, o_d_id DESC, o_c_id DESC, o_id DESC LIMIT 1",
            w,
            d,
            c);
    answer.addAll(order);
    answer.addAll(
        sql.query(
            "SELECT ol_i_id, ol_supply_w_id, ol_quantity, ol_amount, ol_delivery_d FROM order_line"
                + LINES
                + " ORDER BY ol_w_id, ol_d_id, ol_o_id, ol_number",
            w,
            d,
            order.get(0)));
    return answer;
  }

  private List<Object> delivery() throws SQLException {
    int done = 0;
    for (int d = 1; d <= Tpcc.DISTRICTS; d++) {
      for (Object o :
          sql.query(
              "SELECT no_o_id FROM new_orders WHERE no_w_id = ? AND no_d_id = ?"
                  + " ORDER BY no_w_id, no_d_id, no_o_id LIMIT 1",
              w,
              d)) {
        if (sql.update(
                "DELETE FROM new_orders WHERE no_w_id = ? AND no_d_id = ? AND no_o_id = ?", w, d, o)
            == 0) {
          throw new SQLException("Another transaction delivered the order", "40001");
        }
        sql.update("UPDATE orders SET o_carrier_id = ?" + ORDER, arguments[1], w, d, o);
        Object c = sql.query("SELECT o_c_id FROM orders" + ORDER, w, d, o).get(0);
        sql.update("UPDATE order_line SET ol_delivery_d = ?" + LINES, arguments[2], w, d, o);
        Object due = sql.query("SELECT SUM(ol_amount) FROM order_line" + LINES, w, d, o).get(0);
        sql.update(
            "UPDATE customer SET c_balance = c_balance + ?, c_delivery_cnt = c_delivery_cnt + 1"
                + CUSTOMER,
            due,
            w,
            d,
            c);
        done++;
      }
    }
    return List.of(done);
  }

  private List<Object> stockLevel(int d) throws SQLException {
    int next = (int) sql.number("SELECT d_next_o_id FROM district" + DISTRICT, w, d);
    return List.of(
        (int)
            sql.number(
                "SELECT COUNT(DISTINCT s_i_id) FROM order_line JOIN stock ON s_w_id = ol_w_id AND s_i_id = ol_i_id"
                    + " WHERE ol_w_id = ? AND ol_d_id = ? AND ol_o_id >= ? AND ol_o_id < ? AND s_quantity < ?",
                w,
                d,
                next - 20,
                next,
                arguments[2]));
  }

  private Object customer(int warehouse, int d, Object id, Object surname) throws SQLException {
    if (id != null) {
      return id;
    }
    List<Object> ids =
        sql.query(
            "SELECT c_id FROM customer WHERE c_w_id = ? AND c_d_id = ? AND c_last = ?"
                + " ORDER BY c_w_id, c_d_id, c_last, c_first",
            warehouse,
            d,
            surname);
    return ids.get((ids.size() - 1) / 2);
  }

  private static boolean isOriginal(Object data) {
    return ((String) data).contains("ORIGINAL");
  }

  /** SQLite has no decimals. */
  private static BigDecimal decimal(Object number) {
    return number instanceof BigDecimal exact
        ? exact
        : BigDecimal.valueOf(Math.round(((Number) number).doubleValue() * 10_000), 4);
  }
}
