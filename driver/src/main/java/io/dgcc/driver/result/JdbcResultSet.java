package io.dgcc.driver.result;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.dgcc.driver.error.Errors;
import io.dgcc.driver.value.Calendars;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.session.Zone;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Padding;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.ResultSetMetaData;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.Calendar;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A result set, which is complete when it is made and holds nothing in the database. */
public final class JdbcResultSet extends RowCursor implements LabelGetters, NoLabelUpdates {
  private final ImmutableList<ResultColumn> columns;
  private final Zone zone;
  private final int maxFieldSize;
  private @Nullable Map<String, Integer> found;
  private boolean wasNull;

  public JdbcResultSet(
      Rows rows, Zone zone, @Nullable ResultSource source, int type, int maxFieldSize) {
    super(rows, source, type);
    this.columns = rows.columns();
    this.zone = zone;
    this.maxFieldSize = maxFieldSize;
  }

  /** A result set that no statement made. */
  public static JdbcResultSet of(Rows rows, Zone zone) {
    return new JdbcResultSet(rows, zone, null, TYPE_SCROLL_INSENSITIVE, 0);
  }

  /** All the rows of a result set that no statement made. */
  public Rows toRows() {
    return new Rows(columns, rowsAtHand());
  }

  public static void checkFetchDirection(int direction) throws SQLException {
    if (direction != FETCH_FORWARD && direction != FETCH_REVERSE && direction != FETCH_UNKNOWN) {
      throw Errors.invalid("fetch direction", direction);
    }
  }

  @Override
  public ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    return new ColumnDescriptions(columns);
  }

  @Override
  public int findColumn(String label) throws SQLException {
    checkOpen();
    if (found == null) {
      found = new HashMap<>();
    }
    Integer column = found.get(label);
    if (column == null) {
      column = search(label);
      found.put(label, column);
    }
    return column;
  }

  /** A label wins over a column's own name, with or without its table's. */
  private int search(String label) throws SQLException {
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).label().equalsIgnoreCase(label)) {
        return i + 1;
      }
    }
    for (int i = 0; i < columns.size(); i++) {
      ResultColumn column = columns.get(i);
      if (column.name().equalsIgnoreCase(label)
          || (column.table() != null
              && (column.table().name() + "." + column.name()).equalsIgnoreCase(label))) {
        return i + 1;
      }
    }
    throw Errors.of(
        SqlState.COLUMN_NOT_FOUND,
        "Column \""
            + label
            + "\" not found; the result has "
            + Lists.transform(columns, ResultColumn::label));
  }

  private @Nullable Object value(int column) throws SQLException {
    Errors.checkIndex("column", column, columns.size());
    Object value = row()[column - 1];
    wasNull = value == null;
    if (maxFieldSize > 0 && value instanceof String text) {
      return cut(text);
    } else if (maxFieldSize > 0 && value instanceof byte[] bytes && bytes.length > maxFieldSize) {
      return Arrays.copyOf(bytes, maxFieldSize);
    }
    return value;
  }

  private String cut(String text) {
    return maxFieldSize > 0 && text.length() > maxFieldSize
        ? text.substring(0, maxFieldSize)
        : text;
  }

  private DataType type(int column) {
    return columns.get(column - 1).type();
  }

  private Object coerce(Object value, int column, DataType to) throws SQLException {
    try {
      return Outputs.coerce(value, type(column), to, zone);
    } catch (DbException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public boolean wasNull() throws SQLException {
    checkOpen();
    return wasNull;
  }

  @Override
  public @Nullable Object getObject(int column) throws SQLException {
    try {
      return Outputs.object(value(column), type(column), zone);
    } catch (DbException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public <T> @Nullable T getObject(int column, Class<T> type) throws SQLException {
    if (type == null) {
      throw Errors.invalid("class", null);
    }
    try {
      return Outputs.as(value(column), type(column), type, zone);
    } catch (DbException e) {
      throw Errors.of(e);
    }
  }

  @Override
  public @Nullable Object getObject(int column, Map<String, Class<?>> types) throws SQLException {
    return getObject(column);
  }

  @Override
  public @Nullable String getString(int column) throws SQLException {
    return value(column) instanceof String text
        ? cut(Padding.shown(text, type(column)))
        : getObject(column, String.class);
  }

  @Override
  public boolean getBoolean(int column) throws SQLException {
    Object value = value(column);
    return value != null && (Boolean) coerce(value, column, DataType.BOOLEAN);
  }

  @Override
  public byte getByte(int column) throws SQLException {
    return (byte) integer(column, DataType.TINYINT);
  }

  @Override
  public short getShort(int column) throws SQLException {
    return (short) integer(column, DataType.SMALLINT);
  }

  @Override
  public int getInt(int column) throws SQLException {
    return (int) integer(column, DataType.INTEGER);
  }

  @Override
  public long getLong(int column) throws SQLException {
    return integer(column, DataType.BIGINT);
  }

  private long integer(int column, DataType to) throws SQLException {
    Object value = value(column);
    return value == null ? 0 : (Long) coerce(value, column, to);
  }

  @Override
  public float getFloat(int column) throws SQLException {
    Object value = value(column);
    return value == null ? 0 : (Float) coerce(value, column, DataType.REAL);
  }

  @Override
  public double getDouble(int column) throws SQLException {
    Object value = value(column);
    return value == null ? 0 : (Double) coerce(value, column, DataType.DOUBLE);
  }

  @Override
  public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
    return value(column) instanceof BigDecimal number
        ? number
        : getObject(column, BigDecimal.class);
  }

  @Deprecated
  @Override
  public @Nullable BigDecimal getBigDecimal(int column, int scale) throws SQLException {
    if (scale < 0 || scale > Limits.DECIMAL_DIGITS) {
      throw Errors.invalid("scale", scale);
    }
    BigDecimal number = getBigDecimal(column);
    return number == null ? null : number.setScale(scale, RoundingMode.HALF_UP);
  }

  @Override
  public byte @Nullable [] getBytes(int column) throws SQLException {
    return getObject(column, byte[].class);
  }

  @Override
  public @Nullable Date getDate(int column) throws SQLException {
    return getDate(column, null);
  }

  @Override
  public @Nullable Date getDate(int column, @Nullable Calendar calendar) throws SQLException {
    LocalDate date = getObject(column, LocalDate.class);
    return date == null ? null : Errors.translate(() -> Calendars.date(date, calendar, zone));
  }

  @Override
  public @Nullable Time getTime(int column) throws SQLException {
    return getTime(column, null);
  }

  @Override
  public @Nullable Time getTime(int column, @Nullable Calendar calendar) throws SQLException {
    LocalTime time = getObject(column, LocalTime.class);
    return time == null ? null : Calendars.time(time, calendar, zone);
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column) throws SQLException {
    return getTimestamp(column, null);
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column, @Nullable Calendar calendar)
      throws SQLException {
    Object value = value(column);
    return value == null
        ? null
        : Errors.translate(() -> Outputs.timestamp(value, type(column), calendar, zone));
  }

  @Override
  public @Nullable InputStream getAsciiStream(int column) throws SQLException {
    String text = getString(column);
    return text == null ? null : new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8));
  }

  @Deprecated
  @Override
  public InputStream getUnicodeStream(int column) throws SQLException {
    throw Errors.unsupported("getUnicodeStream");
  }

  @Override
  public @Nullable InputStream getBinaryStream(int column) throws SQLException {
    return getObject(column, InputStream.class);
  }

  @Override
  public @Nullable Reader getCharacterStream(int column) throws SQLException {
    return getObject(column, Reader.class);
  }

  @Override
  public @Nullable Reader getNCharacterStream(int column) throws SQLException {
    return getCharacterStream(column);
  }

  @Override
  public @Nullable String getNString(int column) throws SQLException {
    return getString(column);
  }

  @Override
  public @Nullable Blob getBlob(int column) throws SQLException {
    return getObject(column, Blob.class);
  }

  @Override
  public @Nullable Clob getClob(int column) throws SQLException {
    return getNClob(column);
  }

  @Override
  public @Nullable NClob getNClob(int column) throws SQLException {
    return getObject(column, NClob.class);
  }

  @Override
  public @Nullable Array getArray(int column) throws SQLException {
    return getObject(column, Array.class);
  }

  @Override
  public @Nullable URL getURL(int column) throws SQLException {
    return getObject(column, URL.class);
  }

  @Override
  public Ref getRef(int column) throws SQLException {
    throw Errors.unsupported("REF");
  }

  @Override
  public RowId getRowId(int column) throws SQLException {
    throw Errors.unsupported("ROWID");
  }

  @Override
  public SQLXML getSQLXML(int column) throws SQLException {
    throw Errors.unsupported("XML");
  }
}
