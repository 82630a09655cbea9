package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;

class ShopTest {
  @ParameterizedTest
  @ValueSource(strings = {"default", "procedure"})
  void eitherCheckoutKeepsTheBooks(String profile) throws Exception {
    try (ConfigurableApplicationContext shop =
        SpringApplication.run(
            Shop.class,
            "--spring.profiles.active=" + profile,
            "--shop.warm-up-rounds=0",
            "--shop.threads=4",
            "--shop.round=300ms")) {
      // It checks the books itself.
      assertEquals(Set.of(4), shop.getBean(Customers.class).measure().keySet());

      Books books = shop.getBean(Books.class);
      Checkout checkout = shop.getBean(Checkout.class);
      books.open();
      checkout.buy(new Basket(1, 1, List.of(1, 500), List.of(2, 20)));
      assertThrows(
          Checkout.Refused.class,
          () -> checkout.buy(new Basket(2, 1, List.of(1, 500), List.of(1, 1))));
      assertThrows(
          Checkout.Refused.class, () -> checkout.buy(new Basket(3, 500, List.of(39), List.of(2))));
      books.check(1);

      shop.getBean(JdbcTemplate.class).update("UPDATE product SET stock = stock - 1 WHERE id = 7");
      assertThrows(IllegalStateException.class, () -> books.check(1));
    }
  }
}
