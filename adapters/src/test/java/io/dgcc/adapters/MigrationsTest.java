package io.dgcc.adapters;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import liquibase.Liquibase;
import liquibase.database.jvm.JdbcConnection;
import liquibase.resource.ClassLoaderResourceAccessor;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Flyway and Liquibase, each given a URL and nothing else about dgcc. */
@ExtendWith(Sql.class)
class MigrationsTest {
  private static final String OBJECTS =
      """
      SELECT table_name FROM information_schema.tables WHERE table_schema = 'PUBLIC'
      UNION SELECT routine_name FROM information_schema.routines
      UNION SELECT sequence_name FROM information_schema.sequences ORDER BY 1""";

  private static FluentConfiguration flyway(String url) {
    return Flyway.configure().dataSource(url, "sa", "").cleanDisabled(false);
  }

  @Test
  void flywayMigratesValidatesAndCleans(@TempDir Path directory) throws SQLException {
    String url = "jdbc:dgcc:file:" + directory;
    assertEquals(1, flyway(url).target("1").load().migrate().migrationsExecuted);
    Flyway flyway = flyway(url).load();
    assertEquals(1, flyway.migrate().migrationsExecuted);
    assertEquals(0, flyway.migrate().migrationsExecuted);
    flyway.validate();
    assertEquals(List.of("it's; fine"), Sql.column(url, "SELECT owner FROM rich"));
    flyway.clean();
    assertEquals(List.of(), Sql.column(url, OBJECTS));
  }

  @Test
  void flywayMakesItsSchemaOrStartsFromABaseline() throws SQLException {
    String url = Sql.shop();
    assertEquals(2, flyway(url).schemas("bank").load().migrate().migrationsExecuted);
    assertEquals(List.of("1"), Sql.column(url, "SELECT COUNT(*) FROM \"bank\".rich"));
    assertEquals(
        2,
        flyway(url)
            .baselineOnMigrate(true)
            .baselineVersion("0")
            .load()
            .migrate()
            .migrationsExecuted);
  }

  @Test
  void flywayReportsAFailedMigrationAndRepairsIt(@TempDir Path scripts) throws Exception {
    Path script =
        Files.writeString(
            scripts.resolve("V1__bad.sql"), "-- first\nSELECT 1;\nDELETE FROM nowhere;\n");
    Flyway flyway = flyway(Sql.database("")).locations("filesystem:" + scripts).load();
    String message = assertThrows(FlywayException.class, flyway::migrate).getMessage();
    assertTrue(message.contains("NOWHERE") && message.contains("line 3"), message);
    Files.writeString(script, "-- Nothing is left to do.\n");
    flyway.repair();
    assertEquals(1, flyway.migrate().migrationsExecuted);
  }

  @Test
  void liquibaseUpdatesRollsBackAndDrops() throws Exception {
    String url = Sql.database("");
    try (Liquibase liquibase =
        new Liquibase(
            "changelog.yaml",
            new ClassLoaderResourceAccessor(),
            new JdbcConnection(DriverManager.getConnection(url)))) {
      liquibase.update("");
      liquibase.update("");
      assertEquals(List.of("Ada"), Sql.column(url, "SELECT full_name FROM names"));
      assertEquals(List.of("1"), Sql.column(url, "SELECT COUNT(*) FROM book WHERE in_print"));
      liquibase.rollback(1, "");
      assertEquals(List.of("Ada"), Sql.column(url, "SELECT name FROM author"));
      liquibase.update("");
      liquibase.dropAll();
      assertEquals(List.of(), Sql.column(url, OBJECTS));
    }
  }
}
