package io.dgcc.adapters.flyway;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import java.sql.SQLException;
import java.util.List;
import org.flywaydb.core.internal.database.base.Schema;
import org.flywaydb.core.internal.database.base.Table;
import org.flywaydb.core.internal.jdbc.JdbcTemplate;

/** Lists, makes and empties a schema for Flyway. */
final class MigratedSchema extends Schema<MigratedDatabase, MigratedSchema.MigratedTable> {
  /** Each kind of object with the query for its names, in an order in which they can be dropped. */
  private static final ImmutableMap<String, String> KINDS =
      ImmutableMap.of(
          "PROCEDURE",
          "SELECT ROUTINE_NAME FROM INFORMATION_SCHEMA.ROUTINES WHERE ROUTINE_SCHEMA = ? AND ROUTINE_TYPE = 'PROCEDURE'",
          "VIEW",
          "SELECT TABLE_NAME FROM INFORMATION_SCHEMA.VIEWS WHERE TABLE_SCHEMA = ?",
          "TABLE",
          "SELECT TABLE_NAME FROM INFORMATION_SCHEMA.TABLES WHERE TABLE_SCHEMA = ? AND TABLE_TYPE = 'BASE TABLE'",
          "FUNCTION",
          "SELECT ROUTINE_NAME FROM INFORMATION_SCHEMA.ROUTINES WHERE ROUTINE_SCHEMA = ? AND ROUTINE_TYPE = 'FUNCTION'",
          "SEQUENCE",
          "SELECT SEQUENCE_NAME FROM INFORMATION_SCHEMA.SEQUENCES WHERE SEQUENCE_SCHEMA = ?",
          "DOMAIN",
          "SELECT DOMAIN_NAME FROM INFORMATION_SCHEMA.DOMAINS WHERE DOMAIN_SCHEMA = ?");

  MigratedSchema(JdbcTemplate jdbc, MigratedDatabase database, String name) {
    super(jdbc, database, name);
  }

  private List<String> namesOf(String kind) throws SQLException {
    return jdbcTemplate.queryForStringList(requireNonNull(KINDS.get(kind)), name);
  }

  @Override
  protected boolean doExists() throws SQLException {
    return jdbcTemplate.queryForInt(
            "SELECT COUNT(*) FROM INFORMATION_SCHEMA.SCHEMATA WHERE SCHEMA_NAME = ?", name)
        > 0;
  }

  @Override
  protected boolean doEmpty() throws SQLException {
    return namesOf("TABLE").isEmpty();
  }

  @Override
  protected void doCreate() throws SQLException {
    jdbcTemplate.execute("CREATE SCHEMA " + database.quote(name));
  }

  @Override
  protected void doDrop() throws SQLException {
    jdbcTemplate.execute("DROP SCHEMA " + database.quote(name) + " CASCADE");
  }

  @Override
  protected void doClean() throws SQLException {
    for (String kind : KINDS.keySet()) {
      for (String object : namesOf(kind)) {
        jdbcTemplate.execute(
            "DROP " + kind + " IF EXISTS " + database.quote(name, object) + " CASCADE");
      }
    }
  }

  @Override
  protected MigratedTable[] doAllTables() throws SQLException {
    return namesOf("TABLE").stream().map(this::getTable).toArray(MigratedTable[]::new);
  }

  @Override
  public MigratedTable getTable(String table) {
    return new MigratedTable(jdbcTemplate, database, this, table);
  }

  static final class MigratedTable extends Table<MigratedDatabase, MigratedSchema> {
    MigratedTable(
        JdbcTemplate jdbc, MigratedDatabase database, MigratedSchema schema, String name) {
      super(jdbc, database, schema, name);
    }

    @Override
    protected boolean doExists() throws SQLException {
      return schema.namesOf("TABLE").contains(name);
    }

    @Override
    protected void doLock() throws SQLException {
      jdbcTemplate.execute("SELECT * FROM " + this + " FOR UPDATE");
    }

    @Override
    protected void doDrop() throws SQLException {
      jdbcTemplate.execute("DROP TABLE " + this + " CASCADE");
    }
  }
}
