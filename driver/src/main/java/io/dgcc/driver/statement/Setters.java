package io.dgcc.driver.statement;

import io.dgcc.driver.error.Errors;
import io.dgcc.driver.value.Streams;
import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import org.jspecify.annotations.Nullable;

/** The setters of parameters that come down to {@link #setObject(int, Object)}. */
interface Setters extends PreparedStatement {
  @Override
  void setObject(int index, @Nullable Object value) throws SQLException;

  @Override
  default void setNull(int index, int type) throws SQLException {
    setObject(index, null);
  }

  @Override
  default void setBoolean(int index, boolean value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setByte(int index, byte value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setShort(int index, short value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setInt(int index, int value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setLong(int index, long value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setFloat(int index, float value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setDouble(int index, double value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setBigDecimal(int index, @Nullable BigDecimal value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setString(int index, @Nullable String value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setBytes(int index, byte @Nullable [] value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setDate(int index, @Nullable Date value) throws SQLException {
    setDate(index, value, null);
  }

  @Override
  default void setTime(int index, @Nullable Time value) throws SQLException {
    setTime(index, value, null);
  }

  @Override
  default void setTimestamp(int index, @Nullable Timestamp value) throws SQLException {
    setTimestamp(index, value, null);
  }

  @Override
  default void setAsciiStream(int index, @Nullable InputStream value, int length)
      throws SQLException {
    setAsciiStream(index, value, (long) length);
  }

  @Deprecated
  @Override
  default void setUnicodeStream(int index, @Nullable InputStream value, int length)
      throws SQLException {
    throw Errors.unsupported("setUnicodeStream");
  }

  @Override
  default void setBinaryStream(int index, @Nullable InputStream value, int length)
      throws SQLException {
    setBinaryStream(index, value, (long) length);
  }

  @Override
  default void setCharacterStream(int index, @Nullable Reader value, int length)
      throws SQLException {
    setCharacterStream(index, value, (long) length);
  }

  @Override
  default void setRef(int index, @Nullable Ref value) throws SQLException {
    throw Errors.unsupported("setRef");
  }

  @Override
  default void setBlob(int index, @Nullable Blob value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setClob(int index, @Nullable Clob value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setArray(int index, @Nullable Array value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setNull(int index, int type, String typeName) throws SQLException {
    setObject(index, null);
  }

  @Override
  default void setURL(int index, @Nullable URL value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setRowId(int index, @Nullable RowId value) throws SQLException {
    throw Errors.unsupported("setRowId");
  }

  @Override
  default void setNString(int index, @Nullable String value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setNCharacterStream(int index, @Nullable Reader value, long length)
      throws SQLException {
    setCharacterStream(index, value, length);
  }

  @Override
  default void setNClob(int index, @Nullable NClob value) throws SQLException {
    setObject(index, value);
  }

  @Override
  default void setClob(int index, @Nullable Reader value, long length) throws SQLException {
    setCharacterStream(index, value, length);
  }

  @Override
  default void setBlob(int index, @Nullable InputStream value, long length) throws SQLException {
    setBinaryStream(index, value, length);
  }

  @Override
  default void setNClob(int index, @Nullable Reader value, long length) throws SQLException {
    setCharacterStream(index, value, length);
  }

  @Override
  default void setSQLXML(int index, @Nullable SQLXML value) throws SQLException {
    throw Errors.unsupported("setSQLXML");
  }

  @Override
  default void setAsciiStream(int index, @Nullable InputStream value, long length)
      throws SQLException {
    setObject(
        index,
        value == null
            ? null
            : new String(
                Errors.translate(() -> Streams.bytes(value, length)), StandardCharsets.ISO_8859_1));
  }

  @Override
  default void setBinaryStream(int index, @Nullable InputStream value, long length)
      throws SQLException {
    setObject(index, value == null ? null : Errors.translate(() -> Streams.bytes(value, length)));
  }

  @Override
  default void setCharacterStream(int index, @Nullable Reader value, long length)
      throws SQLException {
    setObject(index, value == null ? null : Errors.translate(() -> Streams.text(value, length)));
  }

  @Override
  default void setAsciiStream(int index, @Nullable InputStream value) throws SQLException {
    setAsciiStream(index, value, Streams.ALL);
  }

  @Override
  default void setBinaryStream(int index, @Nullable InputStream value) throws SQLException {
    setBinaryStream(index, value, Streams.ALL);
  }

  @Override
  default void setCharacterStream(int index, @Nullable Reader value) throws SQLException {
    setCharacterStream(index, value, Streams.ALL);
  }

  @Override
  default void setNCharacterStream(int index, @Nullable Reader value) throws SQLException {
    setCharacterStream(index, value, Streams.ALL);
  }

  @Override
  default void setClob(int index, @Nullable Reader value) throws SQLException {
    setCharacterStream(index, value, Streams.ALL);
  }

  @Override
  default void setBlob(int index, @Nullable InputStream value) throws SQLException {
    setBinaryStream(index, value, Streams.ALL);
  }

  @Override
  default void setNClob(int index, @Nullable Reader value) throws SQLException {
    setCharacterStream(index, value, Streams.ALL);
  }
}
