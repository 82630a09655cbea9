package io.dgcc.scenarios;

import com.zaxxer.hikari.HikariDataSource;
import java.util.UUID;
import javax.sql.DataSource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;

/** New databases in memory, which go when their pools close. */
public final class Pools {
  public static final String POSTGRESQL =
      ";MODE=PostgreSQL;DATABASE_TO_LOWER=TRUE;DEFAULT_NULL_ORDERING=HIGH";
  public static final String MYSQL =
      ";MODE=MySQL;DATABASE_TO_LOWER=TRUE;CASE_INSENSITIVE_IDENTIFIERS=TRUE";

  private Pools() {}

  public static HikariDataSource open() {
    return open("");
  }

  public static HikariDataSource open(String settings) {
    HikariDataSource pool = new HikariDataSource();
    pool.setJdbcUrl("jdbc:h2:mem:" + UUID.randomUUID() + settings);
    pool.setUsername("sa");
    return pool;
  }

  public static void run(DataSource pool, String resource) {
    new ResourceDatabasePopulator(new ClassPathResource(resource)).execute(pool);
  }

  public static int number(DataSource pool, String query) {
    return new JdbcTemplate(pool).queryForObject(query, Integer.class);
  }
}
