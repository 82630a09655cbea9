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
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The getters that name a parameter, in terms of those that count it. */
interface NamedGetters extends CallableStatement {
  /** The place of the parameter of this name, from 1. */
  int indexOfOutput(String name) throws SQLException;

  @Override
  default @Nullable String getString(String name) throws SQLException {
    return getString(indexOfOutput(name));
  }

  @Override
  default boolean getBoolean(String name) throws SQLException {
    return getBoolean(indexOfOutput(name));
  }

  @Override
  default byte getByte(String name) throws SQLException {
    return getByte(indexOfOutput(name));
  }

  @Override
  default short getShort(String name) throws SQLException {
    return getShort(indexOfOutput(name));
  }

  @Override
  default int getInt(String name) throws SQLException {
    return getInt(indexOfOutput(name));
  }

  @Override
  default long getLong(String name) throws SQLException {
    return getLong(indexOfOutput(name));
  }

  @Override
  default float getFloat(String name) throws SQLException {
    return getFloat(indexOfOutput(name));
  }

  @Override
  default double getDouble(String name) throws SQLException {
    return getDouble(indexOfOutput(name));
  }

  @Override
  default byte @Nullable [] getBytes(String name) throws SQLException {
    return getBytes(indexOfOutput(name));
  }

  @Override
  default @Nullable Date getDate(String name) throws SQLException {
    return getDate(indexOfOutput(name));
  }

  @Override
  default @Nullable Time getTime(String name) throws SQLException {
    return getTime(indexOfOutput(name));
  }

  @Override
  default @Nullable Timestamp getTimestamp(String name) throws SQLException {
    return getTimestamp(indexOfOutput(name));
  }

  @Override
  default @Nullable Object getObject(String name) throws SQLException {
    return getObject(indexOfOutput(name));
  }

  @Override
  default @Nullable BigDecimal getBigDecimal(String name) throws SQLException {
    return getBigDecimal(indexOfOutput(name));
  }

  @Override
  default @Nullable Object getObject(String name, Map<String, Class<?>> types) throws SQLException {
    return getObject(indexOfOutput(name), types);
  }

  @Override
  default @Nullable Ref getRef(String name) throws SQLException {
    return getRef(indexOfOutput(name));
  }

  @Override
  default @Nullable Blob getBlob(String name) throws SQLException {
    return getBlob(indexOfOutput(name));
  }

  @Override
  default @Nullable Clob getClob(String name) throws SQLException {
    return getClob(indexOfOutput(name));
  }

  @Override
  default @Nullable Array getArray(String name) throws SQLException {
    return getArray(indexOfOutput(name));
  }

  @Override
  default @Nullable Date getDate(String name, @Nullable Calendar calendar) throws SQLException {
    return getDate(indexOfOutput(name), calendar);
  }

  @Override
  default @Nullable Time getTime(String name, @Nullable Calendar calendar) throws SQLException {
    return getTime(indexOfOutput(name), calendar);
  }

  @Override
  default @Nullable Timestamp getTimestamp(String name, @Nullable Calendar calendar)
      throws SQLException {
    return getTimestamp(indexOfOutput(name), calendar);
  }

  @Override
  default @Nullable URL getURL(String name) throws SQLException {
    return getURL(indexOfOutput(name));
  }

  @Override
  default @Nullable RowId getRowId(String name) throws SQLException {
    return getRowId(indexOfOutput(name));
  }

  @Override
  default @Nullable NClob getNClob(String name) throws SQLException {
    return getNClob(indexOfOutput(name));
  }

  @Override
  default @Nullable SQLXML getSQLXML(String name) throws SQLException {
    return getSQLXML(indexOfOutput(name));
  }

  @Override
  default @Nullable String getNString(String name) throws SQLException {
    return getNString(indexOfOutput(name));
  }

  @Override
  default @Nullable Reader getNCharacterStream(String name) throws SQLException {
    return getNCharacterStream(indexOfOutput(name));
  }

  @Override
  default @Nullable Reader getCharacterStream(String name) throws SQLException {
    return getCharacterStream(indexOfOutput(name));
  }

  @Override
  default <T> @Nullable T getObject(String name, Class<T> type) throws SQLException {
    return getObject(indexOfOutput(name), type);
  }
}
