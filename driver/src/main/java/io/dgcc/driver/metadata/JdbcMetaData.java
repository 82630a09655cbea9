package io.dgcc.driver.metadata;

import static java.util.Objects.requireNonNull;

import io.dgcc.driver.error.Errors;
import io.dgcc.driver.error.SelfWrapper;
import io.dgcc.driver.result.JdbcResultSet;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.session.Client;
import io.dgcc.session.Setting;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Describes a database. Each listing reads the catalogue as it is then, and waits for nobody. */
public final class JdbcMetaData
    implements SqlFeatures, DriverFeatures, Vocabulary, Maximums, Versions, SelfWrapper {
  private static final MetadataFilter ALL = MetadataFilter.exactly(null, null, null);

  private final @Nullable Connection connection;
  private final Client client;

  /** A server, which answers for a remote connection, has no {@code connection}. */
  public JdbcMetaData(@Nullable Connection connection, Client client) {
    this.connection = connection;
    this.client = client;
  }

  private ResultSet open(Listing listing) throws SQLException {
    Errors.checkOpen(client);
    return JdbcResultSet.of(listing.toRows(), client.zone());
  }

  /** The listing of a kind of thing that dgcc does not have. */
  private ResultSet none(String layout) throws SQLException {
    return open(new Listing(layout));
  }

  private ResultSet words(String column, List<String> words) throws SQLException {
    Listing listing = new Listing(column);
    words.forEach(listing::add);
    return open(listing);
  }

  @Override
  public Connection getConnection() {
    return requireNonNull(connection);
  }

  @Override
  public String getURL() {
    return client.address().url();
  }

  @Override
  public String getUserName() {
    return client.address().settings().getOrDefault(Setting.USER, "").toUpperCase(Locale.ROOT);
  }

  @Override
  public boolean usesLocalFiles() {
    return client.address().durable();
  }

  @Override
  public ResultSet getCatalogs() throws SQLException {
    return words("TABLE_CAT", List.of(InformationSchema.CATALOG_NAME));
  }

  @Override
  public ResultSet getTableTypes() throws SQLException {
    return words("TABLE_TYPE", Relations.TYPES);
  }

  @Override
  public ResultSet getTypeInfo() throws SQLException {
    return open(TypeFacts.all());
  }

  @Override
  public ResultSet getSchemas() throws SQLException {
    return getSchemas(null, null);
  }

  @Override
  public ResultSet getSchemas(@Nullable String catalog, @Nullable String schema)
      throws SQLException {
    return open(Relations.schemas(client.catalog(), MetadataFilter.like(catalog, schema, null)));
  }

  @Override
  public ResultSet getTables(String catalog, String schema, String table, String[] types)
      throws SQLException {
    return open(
        Relations.tables(client.database(), MetadataFilter.like(catalog, schema, table), types));
  }

  @Override
  public ResultSet getColumns(String catalog, String schema, String table, String column)
      throws SQLException {
    return open(
        Relations.columns(
            client.database(),
            MetadataFilter.like(catalog, schema, table),
            MetadataFilter.like(column)));
  }

  @Override
  public ResultSet getPrimaryKeys(String catalog, String schema, String table) throws SQLException {
    return open(Keys.primary(client.catalog(), MetadataFilter.exactly(catalog, schema, table)));
  }

  @Override
  public ResultSet getBestRowIdentifier(
      String catalog, String schema, String table, int scope, boolean nullable)
      throws SQLException {
    return open(
        Keys.bestRowIdentifier(client.catalog(), MetadataFilter.exactly(catalog, schema, table)));
  }

  @Override
  public ResultSet getVersionColumns(String catalog, String schema, String table)
      throws SQLException {
    return open(
        Keys.versionColumns(client.catalog(), MetadataFilter.exactly(catalog, schema, table)));
  }

  @Override
  public ResultSet getIndexInfo(
      String catalog, String schema, String table, boolean unique, boolean approximate)
      throws SQLException {
    return open(
        Keys.indexes(client.catalog(), MetadataFilter.exactly(catalog, schema, table), unique));
  }

  @Override
  public ResultSet getImportedKeys(String catalog, String schema, String table)
      throws SQLException {
    return open(
        Keys.foreign(client.catalog(), ALL, MetadataFilter.exactly(catalog, schema, table))
            .sortedBy("PKTABLE_SCHEM", "PKTABLE_NAME", "KEY_SEQ"));
  }

  @Override
  public ResultSet getExportedKeys(String catalog, String schema, String table)
      throws SQLException {
    return getCrossReference(catalog, schema, table, null, null, null);
  }

  @Override
  public ResultSet getCrossReference(
      String parentCatalog,
      String parentSchema,
      String parent,
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String child)
      throws SQLException {
    return open(
        Keys.foreign(
                client.catalog(),
                MetadataFilter.exactly(parentCatalog, parentSchema, parent),
                MetadataFilter.exactly(catalog, schema, child))
            .sortedBy("FKTABLE_SCHEM", "FKTABLE_NAME", "KEY_SEQ"));
  }

  @Override
  public ResultSet getProcedures(String catalog, String schema, String name) throws SQLException {
    return open(
        RoutineListings.procedures(client.catalog(), MetadataFilter.like(catalog, schema, name)));
  }

  @Override
  public ResultSet getFunctions(String catalog, String schema, String name) throws SQLException {
    return open(
        RoutineListings.functions(client.catalog(), MetadataFilter.like(catalog, schema, name)));
  }

  @Override
  public ResultSet getProcedureColumns(String catalog, String schema, String name, String column)
      throws SQLException {
    return open(
        RoutineListings.parameters(
            client.catalog(),
            MetadataFilter.like(catalog, schema, name),
            false,
            MetadataFilter.like(column)));
  }

  @Override
  public ResultSet getFunctionColumns(String catalog, String schema, String name, String column)
      throws SQLException {
    return open(
        RoutineListings.parameters(
            client.catalog(),
            MetadataFilter.like(catalog, schema, name),
            true,
            MetadataFilter.like(column)));
  }

  @Override
  public ResultSet getColumnPrivileges(String catalog, String schema, String table, String column)
      throws SQLException {
    return none(
        "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
  }

  @Override
  public ResultSet getTablePrivileges(String catalog, String schema, String table)
      throws SQLException {
    return none("TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
  }

  @Override
  public ResultSet getUDTs(String catalog, String schema, String name, int[] types)
      throws SQLException {
    return none("TYPE_CAT TYPE_SCHEM TYPE_NAME CLASS_NAME DATA_TYPE:i REMARKS BASE_TYPE:s");
  }

  @Override
  public ResultSet getSuperTypes(String catalog, String schema, String name) throws SQLException {
    return none("TYPE_CAT TYPE_SCHEM TYPE_NAME SUPERTYPE_CAT SUPERTYPE_SCHEM SUPERTYPE_NAME");
  }

  @Override
  public ResultSet getSuperTables(String catalog, String schema, String table) throws SQLException {
    return none("TABLE_CAT TABLE_SCHEM TABLE_NAME SUPERTABLE_NAME");
  }

  @Override
  public ResultSet getAttributes(String catalog, String schema, String type, String attribute)
      throws SQLException {
    return none(
        "TYPE_CAT TYPE_SCHEM TYPE_NAME ATTR_NAME DATA_TYPE:i ATTR_TYPE_NAME ATTR_SIZE:i DECIMAL_DIGITS:i NUM_PREC_RADIX:i "
            + "NULLABLE:i REMARKS ATTR_DEF SQL_DATA_TYPE:i SQL_DATETIME_SUB:i CHAR_OCTET_LENGTH:i ORDINAL_POSITION:i "
            + "IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE SOURCE_DATA_TYPE:s");
  }

  @Override
  public ResultSet getClientInfoProperties() throws SQLException {
    return none("NAME MAX_LEN:i DEFAULT_VALUE DESCRIPTION");
  }

  @Override
  public ResultSet getPseudoColumns(String catalog, String schema, String table, String column)
      throws SQLException {
    return none(
        "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE:i COLUMN_SIZE:i DECIMAL_DIGITS:i NUM_PREC_RADIX:i "
            + "COLUMN_USAGE REMARKS CHAR_OCTET_LENGTH:i IS_NULLABLE");
  }
}
