package io.dgcc.h2;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.h2.engine.Constants;

/** Gives H2's name and defaults. What H2 denies and dgcc has, such as procedures, stays true. */
abstract class StandInMetaData extends Forwarder<DatabaseMetaData> implements DatabaseMetaData {
  private static final Forwarding<StandInMetaData> FORWARDING =
      new Forwarding<>(StandInMetaData.class, DatabaseMetaData.class);

  private final StandInConnection connection;

  StandInMetaData(DatabaseMetaData target, StandInConnection connection) {
    super(target);
    this.connection = connection;
  }

  static DatabaseMetaData of(DatabaseMetaData target, StandInConnection connection) {
    return FORWARDING.make(target, connection);
  }

  @Override
  final StandInConnection connection() {
    return connection;
  }

  @Override
  public ResultSet getTables(String catalog, String schema, String table, String[] types)
      throws SQLException {
    return TableListing.of(target.getTables(catalog, schema, table, types), connection);
  }

  @Override
  public ResultSet getTableTypes() throws SQLException {
    return TableListing.of(target.getTableTypes(), connection);
  }

  @Override
  public Connection getConnection() {
    return connection;
  }

  @Override
  public String getURL() {
    return connection.url.shown();
  }

  @Override
  public String getDatabaseProductName() {
    return "H2";
  }

  @Override
  public String getDatabaseProductVersion() {
    return Constants.FULL_VERSION;
  }

  @Override
  public int getDatabaseMajorVersion() {
    return Constants.VERSION_MAJOR;
  }

  @Override
  public int getDatabaseMinorVersion() {
    return Constants.VERSION_MINOR;
  }

  @Override
  public String getDriverName() {
    return "H2 JDBC Driver";
  }

  @Override
  public String getDriverVersion() {
    return Constants.FULL_VERSION;
  }

  @Override
  public int getDriverMajorVersion() {
    return Constants.VERSION_MAJOR;
  }

  @Override
  public int getDriverMinorVersion() {
    return Constants.VERSION_MINOR;
  }

  @Override
  public int getDefaultTransactionIsolation() {
    return Connection.TRANSACTION_READ_COMMITTED;
  }

  @Override
  public String getExtraNameCharacters() {
    return "";
  }

  /** Libraries quote these, and so find the names that they made on H2. */
  @Override
  public String getSQLKeywords() {
    return "CURRENT_CATALOG,CURRENT_SCHEMA,GROUPS,IF,ILIKE,KEY,LIMIT,MINUS,OFFSET,QUALIFY,REGEXP,ROWNUM,TOP,_ROWID_";
  }
}
