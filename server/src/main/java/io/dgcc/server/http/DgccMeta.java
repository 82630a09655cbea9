package io.dgcc.server.http;

import com.google.common.base.Strings;
import com.google.common.primitives.Ints;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.avatica.ConnectionPropertiesImpl;
import org.apache.calcite.avatica.MetaImpl;
import org.apache.calcite.avatica.QueryState;
import org.apache.calcite.avatica.proto.Requests;
import org.apache.calcite.avatica.remote.ProtobufMeta;
import org.apache.calcite.avatica.remote.TypedValue;
import org.jspecify.annotations.Nullable;

/** What Avatica's service asks of a database, for the sender of one request. */
final class DgccMeta extends MetaImpl implements ProtobufMeta {
  /** A failure that is dgcc's own fault, and not the request's. */
  static final class Fault extends RuntimeException {
    Fault(Throwable cause) {
      super(cause);
    }
  }

  private interface Listing {
    ResultSet of(DatabaseMetaData metadata) throws SQLException;
  }

  private final Connections connections;
  private final Caller caller;

  DgccMeta(Connections connections, Caller caller) {
    super(null);
    this.connections = connections;
    this.caller = caller;
  }

  /** A field that a request must have. */
  static <T> T given(String field, @Nullable T value) {
    if (value == null) {
      throw SqlState.PROTOCOL_VIOLATION.error("The request lacks \"" + field + "\"");
    }
    return value;
  }

  @CanIgnoreReturnValue
  private <T> T on(String id, OpenConnection.Work<T> work) {
    try {
      return connections.get(caller, id).run(work);
    } catch (SQLException e) {
      throw new DbException(
          Objects.requireNonNullElse(e.getSQLState(), SqlState.INTERNAL_ERROR.code()),
          String.valueOf(e.getMessage()),
          e);
    } catch (RuntimeException e) {
      throw e instanceof DbException ? e : new Fault(e);
    } finally {
      caller.cancelWith(null);
    }
  }

  @Override
  public void openConnection(ConnectionHandle handle, @Nullable Map<String, String> info) {
    connections.open(caller, handle.id, info == null ? Map.of() : info);
  }

  @Override
  public void closeConnection(ConnectionHandle handle) {
    connections.close(caller, handle.id);
  }

  @Override
  public ConnectionProperties connectionSync(
      ConnectionHandle handle, @Nullable ConnectionProperties wanted) {
    return on(handle.id, open -> sync(open.jdbc, given("connProps", wanted)));
  }

  /** A client repeats all its settings, and setting some of them would end its transaction. */
  private static ConnectionProperties sync(Connection jdbc, ConnectionProperties wanted)
      throws SQLException {
    if (wanted.isAutoCommit() != null && wanted.isAutoCommit() != jdbc.getAutoCommit()) {
      jdbc.setAutoCommit(wanted.isAutoCommit());
    }
    if (wanted.isReadOnly() != null && wanted.isReadOnly() != jdbc.isReadOnly()) {
      jdbc.setReadOnly(wanted.isReadOnly());
    }
    Integer level = wanted.getTransactionIsolation();
    if (level != null
        && level != Connection.TRANSACTION_NONE
        && level != jdbc.getTransactionIsolation()) {
      jdbc.setTransactionIsolation(level);
    }
    if (!Strings.isNullOrEmpty(wanted.getSchema())) {
      jdbc.setSchema(wanted.getSchema());
    }
    return new ConnectionPropertiesImpl(jdbc);
  }

  @Override
  public void commit(ConnectionHandle handle) {
    on(
        handle.id,
        open -> {
          open.jdbc.commit();
          return open;
        });
  }

  @Override
  public void rollback(ConnectionHandle handle) {
    on(
        handle.id,
        open -> {
          open.jdbc.rollback();
          return open;
        });
  }

  @Override
  public StatementHandle createStatement(ConnectionHandle handle) {
    return on(
        handle.id,
        open -> new StatementHandle(open.id, open.add(open.jdbc.createStatement()).number, null));
  }

  @Override
  public StatementHandle prepare(ConnectionHandle handle, String sql, long mostRows) {
    return on(
        handle.id,
        open -> {
          OpenStatement statement = open.add(open.jdbc.prepareCall(given("sql", sql)));
          try {
            return new StatementHandle(
                open.id, statement.number, statement.describe(sql, mostRows));
          } catch (SQLException | RuntimeException e) {
            open.closeStatement(statement.number);
            throw e;
          }
        });
  }

  @Override
  public void closeStatement(StatementHandle handle) {
    on(
        handle.connectionId,
        open -> {
          open.closeStatement(handle.id);
          return open;
        });
  }

  @Override
  @SuppressWarnings("deprecation")
  public ExecuteResult prepareAndExecute(
      StatementHandle handle, String sql, long mostRows, PrepareCallback callback) {
    return prepareAndExecute(handle, sql, mostRows, 0, callback);
  }

  @Override
  public ExecuteResult prepareAndExecute(
      StatementHandle handle, String sql, long mostRows, int frameRows, PrepareCallback callback) {
    return on(
        handle.connectionId,
        open ->
            new ExecuteResult(
                open.statement(handle.id).execute(caller, given("sql", sql), mostRows, frameRows)));
  }

  @Override
  @SuppressWarnings("deprecation")
  public ExecuteResult execute(StatementHandle handle, List<TypedValue> arguments, long frameRows) {
    return execute(handle, arguments, Ints.saturatedCast(frameRows));
  }

  @Override
  public ExecuteResult execute(
      @Nullable StatementHandle statement, @Nullable List<TypedValue> arguments, int frameRows) {
    StatementHandle handle = given("statementHandle", statement);
    List<TypedValue> values = arguments == null ? List.of() : arguments;
    return on(
        handle.connectionId,
        open -> new ExecuteResult(open.statement(handle.id).execute(caller, values, frameRows)));
  }

  @Override
  public ExecuteBatchResult prepareAndExecuteBatch(StatementHandle handle, List<String> texts) {
    return on(
        handle.connectionId,
        open ->
            new ExecuteBatchResult(
                open.statement(handle.id).executeTexts(caller, given("sqlCommands", texts))));
  }

  @Override
  public ExecuteBatchResult executeBatch(StatementHandle handle, List<List<TypedValue>> batch) {
    return on(
        handle.connectionId,
        open ->
            new ExecuteBatchResult(
                open.statement(handle.id).executeBatch(caller, given("parameterValues", batch))));
  }

  @Override
  public ExecuteBatchResult executeBatchProtobuf(
      StatementHandle handle, List<Requests.UpdateBatch> batch) {
    return executeBatch(
        handle,
        batch.stream()
            .map(row -> row.getParameterValuesList().stream().map(TypedValue::fromProto).toList())
            .toList());
  }

  @Override
  public Frame fetch(StatementHandle handle, long offset, int frameRows) {
    return on(handle.connectionId, open -> open.statement(handle.id).fetch(offset, frameRows));
  }

  /** The protocol would have a lost result made again, which could mix the rows of two moments. */
  @Override
  public boolean syncResults(StatementHandle handle, QueryState state, long offset) {
    return on(
        handle.connectionId,
        open -> {
          throw DbException.unsupported(
              "Running a query again to go on with its rows (syncResults)");
        });
  }

  private MetaResultSet list(ConnectionHandle handle, Listing listing) {
    return on(
        handle.id,
        open -> {
          ResultSet rows = listing.of(open.jdbc.getMetaData());
          return open.add(null).open(rows, 0);
        });
  }

  @Override
  public MetaResultSet getCatalogs(ConnectionHandle handle) {
    return list(handle, DatabaseMetaData::getCatalogs);
  }

  @Override
  public MetaResultSet getSchemas(ConnectionHandle handle, String catalog, Pat schema) {
    return list(handle, metadata -> metadata.getSchemas(catalog, schema.s));
  }

  @Override
  public MetaResultSet getTables(
      ConnectionHandle handle,
      String catalog,
      Pat schema,
      Pat table,
      @Nullable List<String> types) {
    return list(
        handle,
        metadata ->
            metadata.getTables(
                catalog, schema.s, table.s, types == null ? null : types.toArray(String[]::new)));
  }

  @Override
  public MetaResultSet getColumns(
      ConnectionHandle handle, String catalog, Pat schema, Pat table, Pat column) {
    return list(handle, metadata -> metadata.getColumns(catalog, schema.s, table.s, column.s));
  }

  @Override
  public MetaResultSet getTableTypes(ConnectionHandle handle) {
    return list(handle, DatabaseMetaData::getTableTypes);
  }

  @Override
  public MetaResultSet getTypeInfo(ConnectionHandle handle) {
    return list(handle, DatabaseMetaData::getTypeInfo);
  }

  @Override
  public Map<DatabaseProperty, Object> getDatabaseProperties(ConnectionHandle handle) {
    return on(
        handle.id,
        open -> {
          Map<DatabaseProperty, Object> values = new EnumMap<>(DatabaseProperty.class);
          for (DatabaseProperty property : DatabaseProperty.values()) {
            try {
              values.put(
                  property,
                  property.isJdbc
                      ? property.method.invoke(open.jdbc.getMetaData())
                      : property.defaultValue);
            } catch (ReflectiveOperationException e) {
              throw new IllegalStateException(property.name(), e);
            }
          }
          return values;
        });
  }
}
