package io.dgcc.driver.local;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.dgcc.driver.backend.Backend;
import io.dgcc.driver.backend.PreparedRunner;
import io.dgcc.driver.backend.TextRunner;
import io.dgcc.driver.backend.Tools;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.metadata.JdbcMetaData;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.session.Client;
import io.dgcc.session.Database;
import io.dgcc.session.Setting;
import io.dgcc.session.Transactions;
import io.dgcc.session.Zone;
import io.dgcc.storage.schema.QualifiedName;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A session of a database in this JVM. */
public final class LocalBackend implements Backend {
  private final Client client;
  private final Transactions transactions;
  private volatile int networkTimeoutMillis;

  public LocalBackend(Client client) {
    this.client = client;
    this.transactions = client.transactions();
  }

  public Client client() {
    return client;
  }

  @Override
  public List<String> warnings() {
    List<Setting> ignored = client.ignoredSettings();
    return ignored.isEmpty()
        ? client.initNotes()
        : ImmutableList.<String>builder()
            .add("The database was already open, so these settings were ignored: " + ignored)
            .addAll(client.initNotes())
            .build();
  }

  @Override
  public String url() {
    return client.address().url();
  }

  @Override
  public long id() {
    return client.session().id();
  }

  @Override
  public Zone zone() {
    return client.zone();
  }

  @Override
  public String catalogName() {
    return client.standpoint().shown(client.standpoint().catalogName());
  }

  @Override
  public String schema() {
    return client.standpoint().shown(client.schema());
  }

  @Override
  public void schema(String name) {
    client.schema(name);
  }

  @Override
  public boolean autoCommit() {
    return transactions.autoCommit();
  }

  @Override
  public void autoCommit(boolean on) {
    transactions.autoCommit(on);
  }

  @Override
  public int isolation() {
    return transactions.isolation();
  }

  @Override
  public void isolation(int level) {
    transactions.isolation(level);
  }

  @Override
  public boolean readOnly() {
    return transactions.readOnly();
  }

  @Override
  public void readOnly(boolean on) {
    transactions.readOnly(on);
  }

  @Override
  public void commit() {
    transactions.commit();
  }

  @Override
  public void rollback() {
    transactions.rollback();
  }

  @Override
  public void savepoint(String name) {
    transactions.savepoint(name);
  }

  @Override
  public void rollbackTo(String savepoint) {
    client.session().rollbackTo(savepoint);
  }

  @Override
  public void releaseSavepoint(String name) {
    client.session().releaseSavepoint(name);
  }

  @Override
  public long transactionsEnded() {
    return transactions.ended();
  }

  @Override
  public TextRunner statement() {
    return new LocalText(client);
  }

  @Override
  public PreparedRunner prepare(String sql) {
    return new LocalPrepared(client, sql, client.schema(), true);
  }

  @Override
  public LocalProcedure procedure(QualifiedName name) {
    client.awaitCatalog();
    Standpoint from = client.standpoint();
    Predicate<QualifiedName> exists = client.catalog().routines()::containsKey;
    List<String> names =
        name.schema().equals(schema()) ? List.of(name.name()) : List.of(name.schema(), name.name());
    QualifiedName found = from.find(names, exists);
    return new LocalProcedure(
        client,
        exists.test(found) ? found : from.find(Lists.transform(names, from::shown), exists));
  }

  @Override
  public DatabaseMetaData metaData(@Nullable Connection connection) {
    return new JdbcMetaData(connection, client);
  }

  @Override
  public Database database() {
    return client.database();
  }

  @Override
  public boolean isValid(long timeoutMillis) {
    return !isClosed() && client.database().engine().refusal() == null;
  }

  @Override
  public boolean isClosed() {
    return client.isClosed();
  }

  @Override
  public void checkOpen() throws SQLException {
    Errors.checkOpen(client);
  }

  @Override
  public void checkNotClosedByUser() throws SQLException {
    Errors.checkNotClosedByUser(client);
  }

  @Override
  public void abort() {
    client.abort();
  }

  @Override
  public void close() {
    client.close();
  }

  @Override
  public Tools tools() {
    return new LocalTools(client);
  }

  @Override
  public int networkTimeoutMillis() {
    return networkTimeoutMillis;
  }

  /** Keeps the value for pools to read back. There is no network to wait for. */
  @Override
  public void networkTimeoutMillis(int millis) {
    networkTimeoutMillis = millis;
  }

  /** Parses a text that was prepared and checked earlier, in this schema. */
  public PreparedRunner prepareAgain(String sql, String schema) {
    return new LocalPrepared(client, sql, client.standpoint().shown(schema), false);
  }

  /** The procedure that was found earlier to have this {@link LocalProcedure#name}. */
  public LocalProcedure procedureAgain(QualifiedName name) {
    return new LocalProcedure(client, name);
  }
}
