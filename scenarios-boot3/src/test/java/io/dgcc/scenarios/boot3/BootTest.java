package io.dgcc.scenarios.boot3;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.UUID;
import org.hibernate.exception.ConstraintViolationException;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.autoconfigure.orm.jpa.DataJpaTest;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.context.TestPropertySource;

class BootTest {
  private static String product(JdbcTemplate jdbc) {
    return jdbc.execute(
        (ConnectionCallback<String>)
            connection -> connection.getMetaData().getDatabaseProductName());
  }

  @DataJpaTest(
      showSql = false,
      properties = {"spring.flyway.enabled=false", "spring.liquibase.enabled=false"})
  abstract static class Slice {
    @Autowired Library.Books books;
    @Autowired EntityManager entities;
    @Autowired JdbcTemplate jdbc;

    abstract String expectedProduct();

    @Test
    void bulkChangesSpanTables() {
      assertEquals(expectedProduct(), product(jdbc));
      books.saveAllAndFlush(List.of(Library.Novel.of("Kim"), Library.Novel.of("Emma")));
      assertEquals(
          2,
          entities
              .createQuery(
                  "insert into Novel (title, hero) select title || ' II', title from Novel")
              .executeUpdate());
      assertEquals(
          2,
          entities
              .createQuery(
                  "update Novel set hero = 'Nobody', title = upper(title) where hero is null")
              .executeUpdate());
      assertEquals(
          2, entities.createQuery("delete from Novel where hero = 'Nobody'").executeUpdate());
      assertEquals(
          List.of("Emma II", "Kim II"),
          jdbc.queryForList("SELECT title FROM book ORDER BY 1", String.class));
    }

    @Test
    void aViolationNamesItsConstraint() {
      books.saveAndFlush(Library.Novel.of("Kim"));
      Throwable cause =
          assertThrows(
                  DataIntegrityViolationException.class,
                  () -> books.saveAndFlush(Library.Novel.of("Kim")))
              .getCause();
      String name = ((ConstraintViolationException) cause).getConstraintName();
      assertTrue(name.contains("ONE_TITLE"), name);
    }
  }

  @Nested
  class AsH2 extends Slice {
    @Override
    String expectedProduct() {
      return "H2";
    }
  }

  @Nested
  @TestPropertySource(
      properties = "spring.datasource.url=jdbc:dgcc:file:target/untouched;IFEXISTS=TRUE")
  class UnderItsOwnName extends Slice {
    @Override
    String expectedProduct() {
      return "dgcc";
    }
  }

  @ParameterizedTest
  @CsvSource({"h2,flyway", "h2,liquibase", "h2,script", "dgcc,flyway", "dgcc,liquibase"})
  void aToolMakesTheSchemaAndAProcedure(String name, String tool) {
    try (ConfigurableApplicationContext context =
        new SpringApplicationBuilder(Library.class)
            .run(
                "--spring.main.banner-mode=off",
                "--spring.datasource.url=jdbc:" + name + ":mem:" + UUID.randomUUID(),
                "--spring.jpa.hibernate.ddl-auto=validate",
                "--spring.flyway.enabled=" + tool.equals("flyway"),
                "--spring.sql.init.mode=" + (tool.equals("script") ? "embedded" : "never"),
                "--spring.sql.init.schema-locations=classpath:db/migration/V1__library.sql",
                "--spring.liquibase.enabled=" + tool.equals("liquibase"),
                "--spring.liquibase.change-log=db/migration/V1__library.sql")) {
      context.getBean(JdbcTemplate.class).execute("CALL add_novel('Kim')");
      assertEquals(
          Library.Novel.class, context.getBean(Library.Books.class).findAll().get(0).getClass());
    }
  }
}
