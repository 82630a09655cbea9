package io.dgcc.driver.value;

import com.google.common.primitives.Bytes;
import com.google.common.primitives.Ints;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.SQLException;
import java.util.Arrays;

/** A binary value. Writing to it changes no row. */
public final class JdbcBlob extends Lob implements Blob {
  private byte[] bytes;
  private int size;

  public JdbcBlob(byte[] value) {
    bytes = value.clone();
    size = value.length;
  }

  @Override
  int size() {
    return size;
  }

  @Override
  public byte[] getBytes(long position, int length) throws SQLException {
    int offset = offset(position);
    return Arrays.copyOfRange(bytes, offset, end(offset, length));
  }

  @Override
  public InputStream getBinaryStream() throws SQLException {
    return getBinaryStream(1, length());
  }

  @Override
  public InputStream getBinaryStream(long position, long length) throws SQLException {
    return new ByteArrayInputStream(bytes, offset(position), whole(position, length));
  }

  @Override
  public long position(byte[] pattern, long start) throws SQLException {
    return search(
        new String(bytes, 0, size, StandardCharsets.ISO_8859_1),
        new String(pattern, StandardCharsets.ISO_8859_1),
        start);
  }

  @Override
  public long position(Blob pattern, long start) throws SQLException {
    return position(pattern.getBytes(1, Ints.saturatedCast(pattern.length())), start);
  }

  @Override
  public int setBytes(long position, byte[] source) throws SQLException {
    return setBytes(position, source, 0, source.length);
  }

  @Override
  public int setBytes(long position, byte[] source, int from, int length) throws SQLException {
    int offset = startOfWrite(position, source.length, from, length);
    bytes = Bytes.ensureCapacity(bytes, offset + length, size);
    System.arraycopy(source, from, bytes, offset, length);
    size = Math.max(size, offset + length);
    return length;
  }

  @Override
  public OutputStream setBinaryStream(long position) throws SQLException {
    return stream(position, this::setBytes);
  }

  @Override
  public void truncate(long length) throws SQLException {
    size = whole(1, length);
  }
}
