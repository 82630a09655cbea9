package io.dgcc.driver.statement;

import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.Ref;
import java.sql.ResultSet;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The getters of OUT parameters, which convert as those of a result set do. */
interface OutputGetters extends CallableStatement {
  /** A result set that stands on the value of this parameter. */
  ResultSet output(int index) throws SQLException;

  @Override
  default @Nullable String getString(int index) throws SQLException {
    return output(index).getString(1);
  }

  @Override
  default boolean getBoolean(int index) throws SQLException {
    return output(index).getBoolean(1);
  }

  @Override
  default byte getByte(int index) throws SQLException {
    return output(index).getByte(1);
  }

  @Override
  default short getShort(int index) throws SQLException {
    return output(index).getShort(1);
  }

  @Override
  default int getInt(int index) throws SQLException {
    return output(index).getInt(1);
  }

  @Override
  default long getLong(int index) throws SQLException {
    return output(index).getLong(1);
  }

  @Override
  default float getFloat(int index) throws SQLException {
    return output(index).getFloat(1);
  }

  @Override
  default double getDouble(int index) throws SQLException {
    return output(index).getDouble(1);
  }

  @Deprecated
  @Override
  default @Nullable BigDecimal getBigDecimal(int index, int scale) throws SQLException {
    return output(index).getBigDecimal(1, scale);
  }

  @Override
  default byte @Nullable [] getBytes(int index) throws SQLException {
    return output(index).getBytes(1);
  }

  @Override
  default @Nullable Date getDate(int index) throws SQLException {
    return output(index).getDate(1);
  }

  @Override
  default @Nullable Time getTime(int index) throws SQLException {
    return output(index).getTime(1);
  }

  @Override
  default @Nullable Timestamp getTimestamp(int index) throws SQLException {
    return output(index).getTimestamp(1);
  }

  @Override
  default @Nullable Object getObject(int index) throws SQLException {
    return output(index).getObject(1);
  }

  @Override
  default @Nullable BigDecimal getBigDecimal(int index) throws SQLException {
    return output(index).getBigDecimal(1);
  }

  @Override
  default @Nullable Object getObject(int index, Map<String, Class<?>> types) throws SQLException {
    return output(index).getObject(1, types);
  }

  @Override
  default @Nullable Ref getRef(int index) throws SQLException {
    return output(index).getRef(1);
  }

  @Override
  default @Nullable Blob getBlob(int index) throws SQLException {
    return output(index).getBlob(1);
  }

  @Override
  default @Nullable Clob getClob(int index) throws SQLException {
    return output(index).getClob(1);
  }

  @Override
  default @Nullable Array getArray(int index) throws SQLException {
    return output(index).getArray(1);
  }

  @Override
  default @Nullable Date getDate(int index, @Nullable Calendar calendar) throws SQLException {
    return output(index).getDate(1, calendar);
  }

  @Override
  default @Nullable Time getTime(int index, @Nullable Calendar calendar) throws SQLException {
    return output(index).getTime(1, calendar);
  }

  @Override
  default @Nullable Timestamp getTimestamp(int index, @Nullable Calendar calendar)
      throws SQLException {
    return output(index).getTimestamp(1, calendar);
  }

  @Override
  default @Nullable URL getURL(int index) throws SQLException {
    return output(index).getURL(1);
  }

  @Override
  default @Nullable RowId getRowId(int index) throws SQLException {
    return output(index).getRowId(1);
  }

  @Override
  default @Nullable NClob getNClob(int index) throws SQLException {
    return output(index).getNClob(1);
  }

  @Override
  default @Nullable SQLXML getSQLXML(int index) throws SQLException {
    return output(index).getSQLXML(1);
  }

  @Override
  default @Nullable String getNString(int index) throws SQLException {
    return output(index).getNString(1);
  }

  @Override
  default @Nullable Reader getNCharacterStream(int index) throws SQLException {
    return output(index).getNCharacterStream(1);
  }

  @Override
  default @Nullable Reader getCharacterStream(int index) throws SQLException {
    return output(index).getCharacterStream(1);
  }

  @Override
  default <T> @Nullable T getObject(int index, Class<T> type) throws SQLException {
    return output(index).getObject(1, type);
  }
}
