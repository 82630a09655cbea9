package io.dgcc.adapters.boot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.dgcc.driver.DgccDataSource;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.JdbcConnectionDetails;
import org.springframework.boot.jdbc.test.autoconfigure.JdbcTest;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.context.ContextConfiguration;

/** Boot and its test slices start dgcc where they would start an embedded database. */
class EmbeddedTest {
  private static final String DDL = "spring.jpa.hibernate.ddl-auto";

  @ImportAutoConfiguration(DataSourceAutoConfiguration.class)
  static class Bare {}

  private static String url(DataSource source) throws SQLException {
    try (Connection connection = source.getConnection()) {
      return connection.getMetaData().getURL();
    }
  }

  private static ConfigurableApplicationContext start(
      Consumer<GenericApplicationContext> beans, String... properties) {
    return new SpringApplicationBuilder(Bare.class)
        .properties(properties)
        .properties("spring.main.banner-mode=off")
        .initializers(context -> beans.accept((GenericApplicationContext) context))
        .run();
  }

  @Test
  void withNoUrlTheDatabaseLastsAsLongAsTheApplication() throws SQLException {
    String url;
    try (ConfigurableApplicationContext context = start(none -> {})) {
      url = url(context.getBean(DataSource.class));
      assertTrue(url.startsWith("jdbc:dgcc:mem:"), url);
    }
    assertEquals(
        "90146",
        assertThrows(SQLException.class, () -> DriverManager.getConnection(url + ";IFEXISTS=TRUE"))
            .getSQLState());
  }

  /** With the defaults for a database in memory, Hibernate would drop its tables. */
  @Test
  void aDatabaseThatIsNamedInAnotherWayGetsNoDefaults() {
    String url = "jdbc:dgcc:mem:elsewhere";
    JdbcConnectionDetails details =
        new JdbcConnectionDetails() {
          @Override
          public String getUsername() {
            return "";
          }

          @Override
          public String getPassword() {
            return "";
          }

          @Override
          public String getJdbcUrl() {
            return url;
          }

          @Override
          public String getDriverClassName() {
            return io.dgcc.driver.Driver.class.getName();
          }
        };
    for (Supplier<ConfigurableApplicationContext> application :
        List.<Supplier<ConfigurableApplicationContext>>of(
            () ->
                start(beans -> beans.registerBean(DataSource.class, () -> new DgccDataSource(url))),
            () -> start(beans -> beans.registerBean(JdbcConnectionDetails.class, () -> details)),
            () ->
                start(
                    none -> {},
                    "spring.main.lazy-initialization=true",
                    "spring.datasource.hikari.jdbcUrl=" + url))) {
      try (ConfigurableApplicationContext context = application.get()) {
        assertFalse(context.getEnvironment().getPropertySources().contains("dgcc"));
      }
    }
  }

  @Nested
  @DataJpaTest(properties = {"spring.sql.init.mode=never", DDL + "=create-drop"})
  class JpaSlice {
    @Test
    void runsOnDgcc(@Autowired SpringBootTest.Notes notes, @Autowired DataSource source)
        throws SQLException {
      notes.save(SpringBootTest.Note.of("sliced"));
      assertEquals(1, notes.count());
      assertTrue(url(source).startsWith("jdbc:dgcc:mem:"));
    }
  }

  @Nested
  @JdbcTest(
      properties =
          "spring.datasource.url=jdbc:dgcc:file:target/untouched;IFEXISTS=TRUE;isolation=READ_COMMITTED")
  @ContextConfiguration(classes = Bare.class)
  class JdbcSlice {
    @Test
    void replacesTheFileAndKeepsItsSettings(@Autowired JdbcTemplate jdbc) throws SQLException {
      assertEquals("from the script", jdbc.queryForObject("SELECT text FROM note", String.class));
      try (Connection connection = jdbc.getDataSource().getConnection()) {
        assertFalse(connection.getMetaData().usesLocalFiles());
        assertEquals(Connection.TRANSACTION_READ_COMMITTED, connection.getTransactionIsolation());
      }
    }
  }
}
