package io.dgcc.scenarios.spring;

import static io.dgcc.scenarios.spring.Application.bean;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.dgcc.scenarios.Crowd;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;
import org.springframework.data.relational.core.mapping.Table;
import org.springframework.data.repository.ListCrudRepository;
import org.springframework.jdbc.core.JdbcTemplate;

class DataJdbcTest {
  @Table
  static class Basket {
    @Id Long id;
    @Version Long version;
    String owner;
    List<Line> lines = new ArrayList<>();
  }

  record Line(int item) {}

  interface Baskets extends ListCrudRepository<Basket, Long> {
    List<Basket> findByOwnerIgnoreCase(String owner);
  }

  /**
   * The basket and its lines are read by two queries, so the lines may be newer. Then the save is
   * refused.
   */
  @Test
  void threadsAddToOneAggregate() throws Exception {
    bean(JdbcTemplate.class)
        .execute(
            """
            CREATE TABLE basket (id IDENTITY PRIMARY KEY, version BIGINT, owner VARCHAR(20));
            CREATE TABLE line (basket BIGINT REFERENCES basket, basket_key INT, item INT)""");
    Baskets baskets = bean(Baskets.class);
    Basket empty = new Basket();
    empty.owner = "Ada";
    baskets.save(empty);
    Crowd.run(
        40,
        number -> {
          while (true) {
            Basket basket = baskets.findByOwnerIgnoreCase("ADA").get(0);
            basket.lines.add(new Line(number));
            try {
              baskets.save(basket);
              return;
            } catch (OptimisticLockingFailureException stale) {
              // Another thread came first.
            }
          }
        });
    assertEquals(
        Crowd.numbers(40),
        Crowd.sorted(baskets.findAll().get(0).lines.stream().map(Line::item).toList()));
  }
}
