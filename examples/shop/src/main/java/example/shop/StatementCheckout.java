package example.shop;

import java.math.BigDecimal;
import org.springframework.context.annotation.Profile;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** The checkout as it was written for H2: a transaction of several statements. */
@Service
@Profile("!procedure")
class StatementCheckout implements Checkout {
  private final JdbcTemplate jdbc;

  StatementCheckout(JdbcTemplate jdbc) {
    this.jdbc = jdbc;
  }

  @Override
  @Transactional
  public void buy(Basket basket) {
    BigDecimal total = BigDecimal.ZERO;
    for (int i = 0; i < basket.products().size(); i++) {
      int product = basket.products().get(i);
      int quantity = basket.quantities().get(i);
      if (jdbc.update(
              "UPDATE product SET stock = stock - ? WHERE id = ? AND stock >= ?",
              quantity,
              product,
              quantity)
          == 0) {
        throw new Refused("Out of stock");
      }
      jdbc.update("INSERT INTO purchase_line VALUES (?, ?, ?)", basket.number(), product, quantity);
      BigDecimal price =
          jdbc.queryForObject("SELECT price FROM product WHERE id = ?", BigDecimal.class, product);
      total = total.add(BigDecimal.valueOf(quantity).multiply(price));
    }
    if (jdbc.update(
            "UPDATE customer SET balance = balance - ? WHERE id = ? AND balance >= ?",
            total,
            basket.customer(),
            total)
        == 0) {
      throw new Refused("Not enough money");
    }
    jdbc.update("INSERT INTO purchase VALUES (?, ?, ?)", basket.number(), basket.customer(), total);
  }
}
