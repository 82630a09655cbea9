package io.dgcc.server.http;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.storage.error.SqlState;
import java.sql.CallableStatement;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.avatica.AvaticaParameter;
import org.apache.calcite.avatica.ColumnMetaData;
import org.apache.calcite.avatica.Meta;
import org.apache.calcite.avatica.remote.TypedValue;
import org.jspecify.annotations.Nullable;

/** One of Avatica's statements, with the result that is being fetched from it. */
final class OpenStatement {
  private static final int USUAL_FRAME_ROWS = 1_000;
  private static final int MOST_FRAME_ROWS = 10_000;

  final int number;
  private final OpenConnection connection;

  /** Null if it only holds a result, and then goes once that has been read. */
  private final @Nullable Statement jdbc;

  /** The holders of its results after the first. */
  private final List<Integer> others = new ArrayList<>();

  private @Nullable String sql;
  private List<AvaticaParameter> parameters = List.of();

  /** Stands on the first row that has not been sent; null once all have. */
  private @Nullable ResultSet rows;

  private List<ColumnMetaData> columns = List.of();
  private long sent;

  OpenStatement(OpenConnection connection, int number, @Nullable Statement jdbc) {
    this.connection = connection;
    this.number = number;
    this.jdbc = jdbc;
  }

  /** Describes a prepared statement. */
  Meta.Signature describe(String text, long mostRows) throws SQLException {
    CallableStatement prepared = prepared();
    prepared.setLargeMaxRows(Math.max(0, mostRows));
    sql = text;
    parameters = Columns.parameters(prepared.getParameterMetaData());
    ResultSetMetaData result = prepared.getMetaData();
    return signature(result == null ? List.of() : Columns.of(result));
  }

  private Meta.Signature signature(List<ColumnMetaData> described) {
    return Meta.Signature.create(described, sql, parameters, Meta.CursorFactory.LIST, null);
  }

  private CallableStatement prepared() {
    if (jdbc instanceof CallableStatement prepared) {
      return prepared;
    }
    throw SqlState.INVALID_VALUE.error("Statement " + number + " was not prepared");
  }

  private Statement start(Caller caller) throws SQLException {
    if (jdbc == null) {
      throw SqlState.INVALID_VALUE.error("Statement " + number + " only holds a result");
    }
    closeResults();
    connection.checkRoomForResult();
    jdbc.setFetchSize(USUAL_FRAME_ROWS); // A large result then streams from its snapshot.
    caller.cancelWith(this::cancel);
    return jdbc;
  }

  private void cancel() {
    try {
      requireNonNull(jdbc).cancel();
    } catch (SQLException closedMeanwhile) {
      // Then nothing runs.
    }
  }

  List<Meta.MetaResultSet> execute(Caller caller, String text, long mostRows, int frameRows)
      throws SQLException {
    Statement statement = start(caller);
    statement.setLargeMaxRows(Math.max(0, mostRows));
    boolean query = statement.execute(text);
    sql = text;
    return results(statement, query, frameRows, new ArrayList<>());
  }

  /** The protocol has no OUT values, so a call's come first, as a result of one row. */
  List<Meta.MetaResultSet> execute(Caller caller, List<TypedValue> arguments, int frameRows)
      throws SQLException {
    start(caller);
    CallableStatement statement = prepared();
    List<Integer> outs = bind(arguments);
    boolean query = statement.execute();
    List<Meta.MetaResultSet> results = new ArrayList<>();
    if (!outs.isEmpty()) {
      List<ColumnMetaData> described = new ArrayList<>();
      List<@Nullable Object> row = new ArrayList<>();
      for (int place : outs) {
        described.add(Columns.of(described.size(), parameters.get(place - 1)));
        row.add(
            Values.read(described.get(row.size()).type, type -> statement.getObject(place, type)));
      }
      Meta.Frame frame = new Meta.Frame(0, true, List.of(row));
      results.add(
          Meta.MetaResultSet.create(connection.id, number, false, signature(described), frame));
    }
    return results(statement, query, frameRows, results);
  }

  /** Sets the arguments, and gives the places of the OUT values. */
  @CanIgnoreReturnValue
  private List<Integer> bind(List<TypedValue> arguments) throws SQLException {
    CallableStatement statement = prepared();
    if (arguments.size() != parameters.size()) {
      throw SqlState.WRONG_PARAMETER_COUNT.error(
          "The statement takes " + parameters.size() + " values, not " + arguments.size());
    }
    statement.clearParameters();
    ParameterMetaData described = statement.getParameterMetaData();
    List<Integer> outs = new ArrayList<>();
    for (int place = 1; place <= arguments.size(); place++) {
      int mode = described.getParameterMode(place);
      if (mode == ParameterMetaData.parameterModeOut
          || mode == ParameterMetaData.parameterModeInOut) {
        statement.registerOutParameter(place, described.getParameterType(place));
        outs.add(place);
      }
      if (mode != ParameterMetaData.parameterModeOut && arguments.get(place - 1) != null) {
        statement.setObject(
            place, Values.argument(arguments.get(place - 1), parameters.get(place - 1)));
      }
    }
    return outs;
  }

  private List<Meta.MetaResultSet> results(
      Statement statement, boolean startsWithRows, int frameRows, List<Meta.MetaResultSet> results)
      throws SQLException {
    boolean hasRows = startsWithRows;
    while (hasRows || statement.getLargeUpdateCount() >= 0) {
      if (!hasRows) {
        results.add(
            Meta.MetaResultSet.count(connection.id, number, statement.getLargeUpdateCount()));
      } else if (results.isEmpty()) {
        results.add(open(statement.getResultSet(), frameRows));
      } else {
        // A frame of one row each keeps the whole answer small, however many results there are.
        OpenStatement holder = connection.add(null);
        others.add(holder.number);
        results.add(holder.open(statement.getResultSet(), 1));
      }
      hasRows = statement.getMoreResults(Statement.KEEP_CURRENT_RESULT);
    }
    return results.isEmpty()
        ? List.of(Meta.MetaResultSet.count(connection.id, number, 0))
        : results;
  }

  long[] executeTexts(Caller caller, List<String> texts) throws SQLException {
    Statement statement = start(caller);
    statement.clearBatch();
    for (String text : texts) {
      statement.addBatch(text);
    }
    return statement.executeLargeBatch();
  }

  long[] executeBatch(Caller caller, List<List<TypedValue>> batch) throws SQLException {
    start(caller).clearBatch();
    for (List<TypedValue> arguments : batch) {
      bind(DgccMeta.given("parameterValues", arguments));
      prepared().addBatch();
    }
    return prepared().executeLargeBatch();
  }

  /** Starts to send a result, with its first frame. */
  Meta.MetaResultSet open(ResultSet result, int frameRows) throws SQLException {
    columns = Columns.of(result.getMetaData());
    sent = 0;
    rows = result;
    connection.hasRows(number, true);
    step(result);
    return Meta.MetaResultSet.create(
        connection.id, number, jdbc == null, signature(columns), fetch(0, frameRows));
  }

  /** Rows go forward only, and a frame ends early once it is large. */
  Meta.Frame fetch(long offset, int frameRows) throws SQLException {
    if (offset < sent) {
      throw SqlState.INVALID_CURSOR_STATE.error(
          "The rows before " + sent + " have been fetched already");
    }
    int most = frameRows <= 0 ? USUAL_FRAME_ROWS : Math.min(frameRows, MOST_FRAME_ROWS);
    List<Object> frame = new ArrayList<>();
    long bytes = 0;
    for (; rows != null && frame.size() < most && bytes < connection.frameBytes(); sent++) {
      ResultSet current = rows;
      if (sent >= offset) {
        List<@Nullable Object> row = new ArrayList<>(columns.size());
        for (ColumnMetaData column : columns) {
          row.add(Values.read(column.type, type -> current.getObject(column.ordinal + 1, type)));
        }
        frame.add(row);
        bytes += Values.size(row);
      }
      step(current);
    }
    if (rows == null && jdbc == null) {
      connection.closeStatement(number);
    }
    return new Meta.Frame(offset, rows == null, frame);
  }

  private void step(ResultSet result) throws SQLException {
    if (!result.next()) {
      closeRows();
    }
  }

  private void closeRows() throws SQLException {
    if (rows != null) {
      rows.close();
      rows = null;
      connection.hasRows(number, false);
    }
  }

  private void closeResults() throws SQLException {
    closeRows();
    for (int other : others) {
      connection.closeStatement(other);
    }
    others.clear();
  }

  void close() throws SQLException {
    closeResults();
    if (jdbc != null) {
      jdbc.close();
    }
  }
}
