package io.dgcc.driver.value;

import com.google.common.primitives.Ints;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.sql.Clob;
import java.sql.NClob;
import java.sql.SQLException;

/** A character value. Writing to it changes no row. */
public final class JdbcClob extends Lob implements NClob {
  private final StringBuilder text;

  public JdbcClob(String value) {
    text = new StringBuilder(value);
  }

  @Override
  int size() {
    return text.length();
  }

  @Override
  public String getSubString(long position, int length) throws SQLException {
    int offset = offset(position);
    return text.substring(offset, end(offset, length));
  }

  @Override
  public Reader getCharacterStream() throws SQLException {
    return getCharacterStream(1, length());
  }

  @Override
  public Reader getCharacterStream(long position, long length) throws SQLException {
    return new StringReader(getSubString(position, whole(position, length)));
  }

  @Override
  public InputStream getAsciiStream() throws SQLException {
    return new ByteArrayInputStream(getSubString(1, size()).getBytes(StandardCharsets.UTF_8));
  }

  @Override
  public long position(String pattern, long start) throws SQLException {
    return search(text.toString(), pattern, start);
  }

  @Override
  public long position(Clob pattern, long start) throws SQLException {
    return position(pattern.getSubString(1, Ints.saturatedCast(pattern.length())), start);
  }

  @Override
  public int setString(long position, String source) throws SQLException {
    return setString(position, source, 0, source.length());
  }

  @Override
  public int setString(long position, String source, int from, int length) throws SQLException {
    int offset = startOfWrite(position, source.length(), from, length);
    text.replace(offset, offset + length, source.substring(from, from + length));
    return length;
  }

  @Override
  public OutputStream setAsciiStream(long position) throws SQLException {
    return stream(
        position,
        (at, bytes, from, length) ->
            setString(at, new String(bytes, from, length, StandardCharsets.ISO_8859_1)));
  }

  @Override
  public Writer setCharacterStream(long position) throws SQLException {
    offset(position);
    return new Writer() {
      private long next = position;

      @Override
      public void write(char[] characters, int from, int length) throws IOException {
        try {
          next += setString(next, new String(characters, from, length));
        } catch (SQLException e) {
          throw new IOException(e);
        }
      }

      @Override
      public void flush() {}

      @Override
      public void close() {}
    };
  }

  @Override
  public void truncate(long length) throws SQLException {
    text.setLength(whole(1, length));
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
