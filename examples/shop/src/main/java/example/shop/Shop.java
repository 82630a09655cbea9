package example.shop;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.context.ConfigurableApplicationContext;

/** Opens the shop, lets the customers in, and prints how many it served. */
@SpringBootApplication
@ConfigurationPropertiesScan
public class Shop {
  public static void main(String[] arguments) throws Exception {
    try (ConfigurableApplicationContext shop = SpringApplication.run(Shop.class, arguments)) {
      shop.getBean(Customers.class)
          .measure()
          .forEach(
              (threads, rate) ->
                  System.out.printf("%,12d checkouts/s from %d threads%n", rate, threads));
    }
  }
}
