package io.dgcc.driver.metadata;

import static java.util.Objects.requireNonNull;

import io.dgcc.driver.error.Errors;
import io.dgcc.driver.error.SelfWrapper;
import io.dgcc.driver.result.JdbcResultSet;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.session.Client;
import io.dgcc.storage.rights.Securable;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.table.Catalog;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Predicate;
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
    return JdbcResultSet.of(listing.toRows(client.standpoint()), client.zone());
  }

  private Catalog catalog() {
    return client.catalog().listed(client.standpoint().temporarySchema());
  }

  /** A name or a pattern, in the case in which names are stored. */
  private @Nullable String stored(@Nullable String name) {
    return name == null ? null : client.standpoint().shown(name);
  }

  private @Nullable String storedCatalog(@Nullable String name) {
    return client.standpoint().catalogName().equalsIgnoreCase(name)
        ? InformationSchema.CATALOG_NAME
        : name;
  }

  private Predicate<String> like(@Nullable String pattern) {
    return MetadataFilter.like(stored(pattern));
  }

  private MetadataFilter like(
      @Nullable String catalog, @Nullable String schema, @Nullable String name) {
    return MetadataFilter.like(storedCatalog(catalog), stored(schema), stored(name));
  }

  private MetadataFilter exactly(
      @Nullable String catalog, @Nullable String schema, @Nullable String name) {
    return MetadataFilter.exactly(storedCatalog(catalog), stored(schema), stored(name));
  }

  @Override
  public boolean nullsAreSortedLow() {
    return client.catalog().dialect().nulls() == Dialect.NullOrdering.LOW;
  }

  @Override
  public boolean nullsAreSortedHigh() {
    return client.catalog().dialect().nulls() == Dialect.NullOrdering.HIGH;
  }

  @Override
  public boolean nullsAreSortedAtStart() {
    return client.catalog().dialect().nulls() == Dialect.NullOrdering.FIRST;
  }

  @Override
  public boolean nullsAreSortedAtEnd() {
    return client.catalog().dialect().nulls() == Dialect.NullOrdering.LAST;
  }

  @Override
  public boolean storesUpperCaseIdentifiers() {
    return !storesLowerCaseIdentifiers();
  }

  @Override
  public boolean storesLowerCaseIdentifiers() {
    return client.standpoint().lowerNames();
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
    return client.user();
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
    return open(Relations.schemas(catalog(), like(catalog, schema, null)));
  }

  @Override
  public ResultSet getTables(String catalog, String schema, String table, String[] types)
      throws SQLException {
    return open(
        Relations.tables(
            catalog(), client.database().monitor(), like(catalog, schema, table), types));
  }

  @Override
  public ResultSet getColumns(String catalog, String schema, String table, String column)
      throws SQLException {
    return open(
        Relations.columns(
            catalog(), client.database().monitor(), like(catalog, schema, table), like(column)));
  }

  @Override
  public ResultSet getPrimaryKeys(String catalog, String schema, String table) throws SQLException {
    return open(Keys.primary(catalog(), exactly(catalog, schema, table)));
  }

  @Override
  public ResultSet getBestRowIdentifier(
      String catalog, String schema, String table, int scope, boolean nullable)
      throws SQLException {
    return open(Keys.bestRowIdentifier(catalog(), exactly(catalog, schema, table)));
  }

  @Override
  public ResultSet getVersionColumns(String catalog, String schema, String table)
      throws SQLException {
    return open(Keys.versionColumns(catalog(), exactly(catalog, schema, table)));
  }

  @Override
  public ResultSet getIndexInfo(
      String catalog, String schema, String table, boolean unique, boolean approximate)
      throws SQLException {
    return open(Keys.indexes(catalog(), exactly(catalog, schema, table), unique));
  }

  @Override
  public ResultSet getImportedKeys(String catalog, String schema, String table)
      throws SQLException {
    return open(
        Keys.foreign(catalog(), ALL, exactly(catalog, schema, table))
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
                catalog(),
                exactly(parentCatalog, parentSchema, parent),
                exactly(catalog, schema, child))
            .sortedBy("FKTABLE_SCHEM", "FKTABLE_NAME", "KEY_SEQ"));
  }

  @Override
  public ResultSet getProcedures(String catalog, String schema, String name) throws SQLException {
    return open(RoutineListings.procedures(catalog(), like(catalog, schema, name)));
  }

  @Override
  public ResultSet getFunctions(String catalog, String schema, String name) throws SQLException {
    return open(RoutineListings.functions(catalog(), like(catalog, schema, name)));
  }

  @Override
  public ResultSet getProcedureColumns(String catalog, String schema, String name, String column)
      throws SQLException {
    return open(
        RoutineListings.parameters(catalog(), like(catalog, schema, name), false, like(column)));
  }

  @Override
  public ResultSet getFunctionColumns(String catalog, String schema, String name, String column)
      throws SQLException {
    return open(
        RoutineListings.parameters(catalog(), like(catalog, schema, name), true, like(column)));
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
    Listing listing =
        new Listing("TABLE_CAT TABLE_SCHEM TABLE_NAME GRANTOR GRANTEE PRIVILEGE IS_GRANTABLE");
    MetadataFilter filter = like(catalog, schema, table);
    catalog()
        .rights()
        .grants()
        .forEach(
            (object, granted) -> {
              if (object.kind() == Securable.Kind.TABLE && filter.takes(object.name())) {
                granted.forEach(
                    (grantee, privilege) ->
                        listing.add(object.name(), null, grantee, privilege.name(), "NO"));
              }
            });
    return open(listing.sortedBy("TABLE_SCHEM", "TABLE_NAME", "PRIVILEGE"));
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
