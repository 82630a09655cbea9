package io.dgcc.bench.tpcc;

import static io.dgcc.bench.tpcc.Tpcc.WAREHOUSE;

import io.dgcc.bench.workload.Dice;
import io.dgcc.bench.workload.Request;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.function.Supplier;

/** Makes up what TPC-C's users type. A new order weighs 1 and a payment its cents. */
final class Terminal implements Supplier<Request> {
  private final Tpcc tpcc;
  private final Dice dice;
  private LocalDateTime now = Population.OPENED;

  Terminal(Tpcc tpcc, long seed) {
    this.tpcc = tpcc;
    dice = new Dice(seed);
  }

  @Override
  public Request get() {
    now = now.plusSeconds(1);
    int district = dice.between(1, Tpcc.DISTRICTS);
    int roll =
        switch (tpcc.mix()) {
          case STANDARD -> dice.between(1, 100);
          case NEW_ORDER -> 45;
          case PAYMENT -> 88;
        };
    if (roll <= 45) {
      return newOrder(district);
    }
    boolean byName = dice.percent(60);
    Integer customer = byName ? null : customer();
    String surname =
        byName ? Population.surname(Population.skewed(dice, 255, 223, tpcc.surnames())) : null;
    if (roll <= 88) {
      int cents = dice.between(100, 500_000);
      return new Request(
          Tpcc.PAYMENT,
          cents,
          WAREHOUSE,
          district,
          WAREHOUSE,
          district,
          customer,
          surname,
          BigDecimal.valueOf(cents, 2),
          now);
    } else if (roll <= 92) {
      return new Request(Tpcc.ORDER_STATUS, 1, WAREHOUSE, district, customer, surname);
    } else if (roll <= 96) {
      return new Request(Tpcc.DELIVERY, 1, WAREHOUSE, dice.between(1, 10), now);
    }
    return new Request(Tpcc.STOCK_LEVEL, 1, WAREHOUSE, district, dice.between(10, 20));
  }

  private Request newOrder(int district) {
    int[] items = new int[dice.between(5, 15)];
    int[] suppliers = new int[items.length];
    int[] quantities = new int[items.length];
    Arrays.setAll(items, n -> 1 + Population.skewed(dice, 8_191, 7_911, tpcc.items()));
    Arrays.sort(items); // Spares the systems that lock rows their deadlocks.
    Arrays.fill(suppliers, WAREHOUSE);
    Arrays.setAll(quantities, n -> dice.between(1, 10));
    if (dice.percent(1)) {
      items[items.length - 1] = tpcc.items() + 1;
    }
    return new Request(
        Tpcc.NEW_ORDER, 1, WAREHOUSE, district, customer(), now, items, suppliers, quantities);
  }

  private int customer() {
    return 1 + Population.skewed(dice, 1_023, 259, tpcc.customers());
  }
}
