package io.dgcc.bench.tpcc;

import static io.dgcc.bench.tpcc.Tpcc.DISTRICTS;
import static io.dgcc.bench.tpcc.Tpcc.WAREHOUSE;

import io.dgcc.bench.workload.Dice;
import io.dgcc.bench.workload.Inserter;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The rows that TPC-C starts with. */
final class Population {
  static final LocalDateTime OPENED = LocalDateTime.of(2020, 1, 1, 0, 0);
  static final int FIRST_PAYMENT_CENTS = 1_000;

  private static final BigDecimal FIRST_PAYMENT = BigDecimal.valueOf(FIRST_PAYMENT_CENTS, 2);
  private static final List<String> SYLLABLES =
      List.of("BAR", "OUGHT", "ABLE", "PRI", "PRES", "ESE", "ANTI", "CALLY", "ATION", "EING");

  private final Tpcc tpcc;
  private final Connection connection;
  private final Dice dice = new Dice(4);

  Population(Tpcc tpcc, Connection connection) {
    this.tpcc = tpcc;
    this.connection = connection;
  }

  static String surname(int number) {
    return SYLLABLES.get(number / 100)
        + SYLLABLES.get(number / 10 % 10)
        + SYLLABLES.get(number % 10);
  }

  /** The standard's non-uniform number, from 0 to {@code count - 1}. */
  static int skewed(Dice dice, int mask, int shift, int count) {
    return ((dice.between(0, mask) | dice.between(0, count - 1)) + shift) % count;
  }

  static int deliveredOrders(Tpcc tpcc) {
    return tpcc.customers() * 7 / 10;
  }

  void fill() throws SQLException {
    fillStock();
    BigDecimal takings = FIRST_PAYMENT.multiply(BigDecimal.valueOf(tpcc.customers()));
    try (Inserter warehouse = new Inserter(connection, "warehouse", 9);
        Inserter district = new Inserter(connection, "district", 11)) {
      warehouse.add(
          WAREHOUSE,
          dice.text(6, 10),
          place(),
          place(),
          place(),
          state(),
          zip(),
          tax(),
          takings.multiply(BigDecimal.valueOf(DISTRICTS)));
      for (int d = 1; d <= DISTRICTS; d++) {
        district.add(
            WAREHOUSE,
            d,
            dice.text(6, 10),
            place(),
            place(),
            place(),
            state(),
            zip(),
            tax(),
            takings,
            tpcc.customers() + 1);
        fillCustomers(d);
        fillOrders(d);
      }
    }
  }

  private void fillStock() throws SQLException {
    try (Inserter item = new Inserter(connection, "item", 5);
        Inserter stock = new Inserter(connection, "stock", 17)) {
      for (int i = 1; i <= tpcc.items(); i++) {
        item.add(
            i, dice.between(1, 10_000), dice.text(14, 24), dice.decimal(100, 10_000, 2), data());
        stock.add(
            WAREHOUSE,
            i,
            dice.between(10, 100),
            info(),
            info(),
            info(),
            info(),
            info(),
            info(),
            info(),
            info(),
            info(),
            info(),
            0,
            0,
            0,
            data());
      }
    }
  }

  private void fillCustomers(int d) throws SQLException {
    try (Inserter customer = new Inserter(connection, "customer", 21);
        Inserter history = new Inserter(connection, "history", 8)) {
      for (int c = 1; c <= tpcc.customers(); c++) {
        String surname =
            surname(c <= tpcc.surnames() ? c - 1 : skewed(dice, 255, 157, tpcc.surnames()));
        // First names differ, so that the middle customer of a surname is the same everywhere.
        customer.add(
            WAREHOUSE,
            d,
            c,
            dice.text(7, 12) + c,
            "OE",
            surname,
            place(),
            place(),
            place(),
            state(),
            zip(),
            dice.text(16, 16),
            OPENED,
            dice.percent(10) ? "BC" : "GC",
            50_000,
            dice.decimal(0, 5_000, 4),
            FIRST_PAYMENT.negate(),
            FIRST_PAYMENT,
            1,
            0,
            dice.text(300, 500));
        history.add(WAREHOUSE, d, c, WAREHOUSE, d, OPENED, FIRST_PAYMENT, dice.text(12, 24));
      }
    }
  }

  private void fillOrders(int d) throws SQLException {
    List<Integer> buyers =
        new ArrayList<>(IntStream.rangeClosed(1, tpcc.customers()).boxed().toList());
    Collections.shuffle(buyers, new Random(d));
    try (Inserter orders = new Inserter(connection, "orders", 8);
        Inserter open = new Inserter(connection, "new_orders", 3);
        Inserter line = new Inserter(connection, "order_line", 10)) {
      for (int o = 1; o <= buyers.size(); o++) {
        boolean delivered = o <= deliveredOrders(tpcc);
        int lines = dice.between(5, 15);
        orders.add(
            WAREHOUSE,
            d,
            o,
            buyers.get(o - 1),
            OPENED,
            delivered ? dice.between(1, 10) : null,
            lines,
            1);
        if (!delivered) {
          open.add(WAREHOUSE, d, o);
        }
        for (int n = 1; n <= lines; n++) {
          line.add(
              WAREHOUSE,
              d,
              o,
              n,
              dice.between(1, tpcc.items()),
              WAREHOUSE,
              delivered ? OPENED : null,
              5,
              delivered ? BigDecimal.ZERO : dice.decimal(1, 999_999, 2),
              info());
        }
      }
    }
  }

  private String data() {
    return dice.percent(10) ? dice.text(9, 21) + "ORIGINAL" + dice.text(9, 21) : dice.text(26, 50);
  }

  private String info() {
    return dice.text(24, 24);
  }

  private String place() {
    return dice.text(10, 20);
  }

  private String state() {
    return dice.text(2, 2);
  }

  private String zip() {
    return dice.between(1_000, 9_999) + "11111";
  }

  private BigDecimal tax() {
    return dice.decimal(0, 2_000, 4);
  }
}
