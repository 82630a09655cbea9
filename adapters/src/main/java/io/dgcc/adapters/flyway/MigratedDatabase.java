package io.dgcc.adapters.flyway;

import io.dgcc.storage.schema.QualifiedName;
import java.sql.SQLException;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.internal.database.base.Connection;
import org.flywaydb.core.internal.database.base.Database;
import org.flywaydb.core.internal.database.base.Table;
import org.flywaydb.core.internal.jdbc.JdbcConnectionFactory;
import org.flywaydb.core.internal.jdbc.StatementInterceptor;

/** What Flyway needs to know of a database and of a connection to it. */
@SuppressWarnings("rawtypes") // Flyway's methods take and give raw types.
final class MigratedDatabase extends Database<MigratedDatabase.Link> {
  MigratedDatabase(
      Configuration configuration,
      JdbcConnectionFactory connections,
      StatementInterceptor interceptor) {
    super(configuration, connections, interceptor);
  }

  @Override
  protected Link doGetConnection(java.sql.Connection connection) {
    return new Link(this, connection);
  }

  @Override
  public void ensureSupported(Configuration configuration) {}

  @Override
  public boolean supportsDdlTransactions() {
    return false;
  }

  @Override
  public String getBooleanTrue() {
    return "TRUE";
  }

  @Override
  public String getBooleanFalse() {
    return "FALSE";
  }

  @Override
  public boolean catalogIsSchema() {
    return false;
  }

  @Override
  public String doQuote(String name) {
    return QualifiedName.quote(name);
  }

  @Override
  public String getRawCreateScript(Table table, boolean baseline) {
    return """
        CREATE TABLE %s (
          "installed_rank" INT PRIMARY KEY,
          "version" VARCHAR(50),
          "description" VARCHAR(200) NOT NULL,
          "type" VARCHAR(20) NOT NULL,
          "script" VARCHAR(1000) NOT NULL,
          "checksum" INT,
          "installed_by" VARCHAR(100) NOT NULL,
          "installed_on" TIMESTAMP DEFAULT CURRENT_TIMESTAMP NOT NULL,
          "execution_time" INT NOT NULL,
          "success" BOOLEAN NOT NULL);
        %s
        """
        .formatted(table, baseline ? getBaselineStatement(table) : "");
  }

  static final class Link extends Connection<MigratedDatabase> {
    Link(MigratedDatabase database, java.sql.Connection connection) {
      super(database, connection);
    }

    @Override
    protected String getCurrentSchemaNameOrSearchPath() throws SQLException {
      return getJdbcConnection().getSchema();
    }

    @Override
    protected void doChangeCurrentSchemaOrSearchPathTo(String schema) throws SQLException {
      getJdbcConnection().setSchema(schema);
    }

    @Override
    public MigratedSchema getSchema(String name) {
      return new MigratedSchema(jdbcTemplate, database, name);
    }
  }
}
