package io.dgcc.driver.statement;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Shorts;
import io.dgcc.driver.backend.Backend;
import io.dgcc.driver.backend.Expect;
import io.dgcc.driver.backend.KeyRequest;
import io.dgcc.driver.backend.PreparedRunner;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.result.ColumnDescriptions;
import io.dgcc.driver.value.Calendars;
import io.dgcc.driver.value.Inputs;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.TypeKind;
import java.io.InputStream;
import java.io.Reader;
import java.lang.ref.WeakReference;
import java.sql.Connection;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.Arrays;
import java.util.Calendar;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A statement that is parsed once. The parameters of several statements in one text are counted
 * together.
 */
public class JdbcPreparedStatement extends BaseStatement<PreparedRunner, @Nullable Object[]>
    implements TextExecution, Setters {
  private final String sql;

  private final @Nullable KeyRequest request;
  private final @Nullable Object[] values;
  private final boolean[] given;

  /** The version under which every parameter was last found to be set, or to need no value. */
  private @Nullable WeakReference<Object> completeFor;

  /** Parses the text and, as H2 does, checks its first statement against the schema. */
  public JdbcPreparedStatement(
      Connection connection,
      Backend backend,
      CursorOptions options,
      String sql,
      @Nullable KeyRequest request) {
    super(connection, backend, backend.prepare(sql), options);
    this.sql = sql;
    this.request = request;
    int count = runner.markerCount();
    values = new Object[count];
    given = new boolean[count];
  }

  /** One for each {@code ?}. Only those of the first statement have a known type. */
  final List<Parameter> parameters() throws SQLException {
    checkOpen();
    return Errors.translate(runner::parameters);
  }

  /** Hears that the catalogue may have changed since the parameters were set. */
  void catalogChanged() throws SQLException {}

  /** Moves values from place to place, counted from 1. One that is moved to place 0 is unset. */
  final void move(Map<Integer, Integer> moves) {
    @Nullable Object[] oldValues = values.clone();
    boolean[] wasGiven = given.clone();
    for (int from : moves.keySet()) {
      values[from - 1] = null;
      given[from - 1] = false;
    }
    moves.forEach(
        (from, to) -> {
          if (to > 0) {
            values[to - 1] = oldValues[from - 1];
            given[to - 1] = wasGiven[from - 1];
          }
        });
    completeFor = null;
  }

  private @Nullable Object[] arguments() throws SQLException {
    Object version = runner.version();
    if (completeFor == null || completeFor.get() != version) {
      catalogChanged();
      for (int i = 0; i < given.length; i++) {
        if (!given[i] && parameters().get(i).in()) {
          throw Errors.of(SqlState.PARAMETER_NOT_SET, "Parameter " + (i + 1) + " is not set");
        }
      }
      completeFor = new WeakReference<>(version);
    }
    return values.clone();
  }

  private Results execute(Expect expect) throws SQLException {
    begin(request);
    try {
      while (!runner.run(arguments(), expect, results)) {
        completeFor = null;
      }
      return results;
    } catch (DbException e) {
      throw failed(e);
    }
  }

  @Override
  public boolean execute() throws SQLException {
    return execute(Expect.ANYTHING).resultSet() != null;
  }

  @Override
  public ResultSet executeQuery() throws SQLException {
    return requireNonNull(execute(Expect.ROWS).resultSet());
  }

  @Override
  public int executeUpdate() throws SQLException {
    return Ints.saturatedCast(executeLargeUpdate());
  }

  @Override
  public long executeLargeUpdate() throws SQLException {
    return execute(Expect.COUNT).updateCount();
  }

  @Override
  public void addBatch() throws SQLException {
    addToBatch(arguments());
  }

  @Override
  long[] run(List<@Nullable Object[]> entries, List<DbException> failures) {
    return runner.runBatch(entries, failures);
  }

  @Override
  public long[] executeLargeBatch() throws SQLException {

    return runBatch(request);
  }

  @Override
  public Results executeText(String text, Expect expect, @Nullable KeyRequest keys)
      throws SQLException {
    throw takesNoText();
  }

  @Override
  public void addBatch(String text) throws SQLException {
    throw takesNoText();
  }

  private static SQLException takesNoText() {
    return Errors.of(
        SqlState.NOT_FOR_PREPARED_STATEMENT,
        "A prepared statement runs only the text that it was prepared with");
  }

  @Override
  public @Nullable ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    List<ResultColumn> columns = Errors.translate(runner::columns);
    return columns.isEmpty() ? null : new ColumnDescriptions(columns);
  }

  @Override
  public ParameterMetaData getParameterMetaData() throws SQLException {
    runner.refresh();
    return new ParameterDescriptions(parameters());
  }

  @Override
  public void clearParameters() throws SQLException {
    checkOpen();
    Arrays.fill(values, null);
    Arrays.fill(given, false);
    completeFor = null;
  }

  final void checkIndex(int index) throws SQLException {
    checkOpen();
    Errors.checkIndex("parameter", index, values.length);
  }

  @Override
  public void setObject(int index, @Nullable Object value) throws SQLException {
    checkIndex(index);
    try {
      values[index - 1] = Inputs.argument(asWanted(index, value), backend.zone());
      given[index - 1] = true;
    } catch (DbException e) {
      throw Errors.of(e);
    }
  }

  /** A byte or a short is an INT, but for a binary string, where its width shows. */
  private @Nullable Object asWanted(int index, @Nullable Object value) throws SQLException {
    if ((value instanceof Byte || value instanceof Short)
        && parameters().get(index - 1).type().kind().isBinary()) {
      return value instanceof Byte one ? new byte[] {one} : Shorts.toByteArray((Short) value);
    }
    return value;
  }

  @Override
  public void setObject(int index, @Nullable Object value, int type) throws SQLException {
    setObject(index, value, type, -1);
  }

  @Override
  public void setObject(int index, @Nullable Object value, int type, int scaleOrLength)
      throws SQLException {
    if (value instanceof InputStream in) {
      setBinaryStream(index, in, scaleOrLength);
    } else if (value instanceof Reader in) {
      setCharacterStream(index, in, scaleOrLength);
    } else {
      checkIndex(index);
      Errors.run(
          () -> values[index - 1] = Inputs.argument(value, type, scaleOrLength, backend.zone()));
      given[index - 1] = true;
    }
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type) throws SQLException {
    setObject(index, value, code(type));
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type, int scaleOrLength)
      throws SQLException {
    setObject(index, value, code(type), scaleOrLength);
  }

  static int code(SQLType type) {
    return type instanceof JDBCType ? type.getVendorTypeNumber() : Types.OTHER;
  }

  @Override
  public void setDate(int index, @Nullable Date value, @Nullable Calendar calendar)
      throws SQLException {
    setObject(
        index,
        value == null
            ? null
            : Errors.translate(() -> Calendars.localDate(value, calendar, backend.zone())));
  }

  @Override
  public void setTime(int index, @Nullable Time value, @Nullable Calendar calendar)
      throws SQLException {
    setObject(index, value == null ? null : Calendars.localTime(value, calendar, backend.zone()));
  }

  /**
   * A timestamp is an instant where the statement wants one, and else the calendar's local time.
   */
  @Override
  public void setTimestamp(int index, @Nullable Timestamp value, @Nullable Calendar calendar)
      throws SQLException {
    checkIndex(index);
    if (value != null && parameters().get(index - 1).type().kind() == TypeKind.TIMESTAMP_TZ) {
      setObject(index, Calendars.offsetDateTime(value, calendar, backend.zone()));
    } else {
      setObject(
          index,
          value == null
              ? null
              : Errors.translate(() -> Calendars.localDateTime(value, calendar, backend.zone())));
    }
  }

  @Override
  public String toString() {
    return sql;
  }
}
