package io.dgcc.scenarios;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.zaxxer.hikari.HikariDataSource;
import liquibase.Liquibase;
import liquibase.database.jvm.JdbcConnection;
import liquibase.resource.ClassLoaderResourceAccessor;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Flyway, Liquibase and Spring's scripts, in each mode. */
@ParameterizedClass
@ValueSource(strings = {"", Pools.POSTGRESQL, Pools.MYSQL})
class MigrationsTest {
  private static final String OBJECTS =
      """
      SELECT (SELECT COUNT(*) FROM information_schema.tables WHERE UPPER(table_schema) = 'PUBLIC')
           + (SELECT COUNT(*) FROM information_schema.sequences) + (SELECT COUNT(*) FROM information_schema.routines)
           + (SELECT COUNT(*) FROM information_schema.domains)""";

  @AutoClose private final HikariDataSource pool;

  MigrationsTest(String settings) {
    pool = Pools.open(settings);
  }

  private Flyway flyway(String... locations) {
    return Flyway.configure().dataSource(pool).locations(locations).cleanDisabled(false).load();
  }

  private Liquibase liquibase(String changeLog) throws Exception {
    return new Liquibase(
        changeLog, new ClassLoaderResourceAccessor(), new JdbcConnection(pool.getConnection()));
  }

  @Test
  void flywayMigratesValidatesAndCleans() {
    Flyway flyway = flyway("db/migration");
    assertEquals(2, flyway.migrate().migrationsExecuted);
    assertEquals(0, flyway.migrate().migrationsExecuted);
    flyway.validate();
    assertEquals(100, Pools.number(pool, "SELECT invoice FROM bill WHERE name = 'O''Hara; Kim'"));
    flyway.clean();
    assertEquals(0, Pools.number(pool, OBJECTS));
  }

  @Test
  void liquibaseUpdatesRollsBackAndDrops() throws Exception {
    // With names in lower case, Liquibase cannot find its tables in H2 either.
    pool.setJdbcUrl(pool.getJdbcUrl().replace(";DATABASE_TO_LOWER=TRUE", ""));
    try (Liquibase liquibase = liquibase("db/changelog.yaml")) {
      liquibase.update("");
      liquibase.update("");
      assertEquals(3, Pools.number(pool, "SELECT stock FROM offer"));
      liquibase.rollback(1, "");
      assertEquals(5, Pools.number(pool, "SELECT id FROM maker WHERE name = 'Ada' AND active"));
      liquibase.rollback(2, "");
      liquibase.update("");
      liquibase.dropAll();
    }
    assertEquals(0, Pools.number(pool, OBJECTS));
  }

  @ParameterizedTest
  @ValueSource(strings = {"flyway", "liquibase", "spring"})
  @DisabledIfSystemProperty(named = "h2", matches = ".*", disabledReason = "H2 has no procedures")
  void aToolThatSplitsAtSemicolonsCreatesAProcedure(String tool) throws Exception {
    String script = "db/procedures/V2__weigh.sql";
    flyway("db/migration").migrate();
    switch (tool) {
      case "flyway" -> flyway("db/migration", "db/procedures").migrate();
      case "spring" -> Pools.run(pool, script);
      default -> {
        try (Liquibase liquibase = liquibase(script)) {
          liquibase.update("");
        }
      }
    }
    assertEquals(7, Pools.number(pool, "SELECT kilos FROM visit"));
    flyway("db/migration").clean();
    assertEquals(0, Pools.number(pool, OBJECTS));
  }
}
