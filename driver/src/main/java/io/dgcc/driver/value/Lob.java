package io.dgcc.driver.value;

import io.dgcc.driver.error.Errors;
import io.dgcc.storage.type.Conversions;
import java.io.IOException;
import java.io.OutputStream;
import java.sql.SQLException;

/** What a {@link Blob} and a {@link Clob} share. Each is a copy in memory; places count from 1. */
public abstract class Lob {
  private boolean freed;

  Lob() {}

  abstract int size();

  public final long length() throws SQLException {
    if (freed) {
      throw Errors.closed("large object");
    }
    return size();
  }

  public final void free() {
    freed = true;
  }

  /** The offset of a place in the value, or of the one just past its end. */
  final int offset(long position) throws SQLException {
    long length = length();
    if (position < 1 || position > length + 1) {
      throw Errors.invalid("position in a value of length " + length, position);
    }
    return (int) position - 1;
  }

  /** Where a read of up to so many units ends. */
  final int end(int offset, int length) throws SQLException {
    Errors.checkNotNegative("length", length);
    return (int) Math.min(size(), (long) offset + length);
  }

  /** Checks that the value has all these units, and returns their number. */
  final int whole(long position, long length) throws SQLException {
    int offset = offset(position);
    if (length < 0 || length > size() - offset) {
      throw Errors.invalid(
          "length from position " + position + " in a value of length " + size(), length);
    }
    return (int) length;
  }

  /** Checks a write of part of a source, and returns the offset at which it starts. */
  final int startOfWrite(long position, int sourceLength, int from, int length)
      throws SQLException {
    int offset = offset(position);
    if (from < 0 || length < 0 || length > sourceLength - from) {
      throw Errors.invalid("range of a source of length " + sourceLength, from + " + " + length);
    }
    Errors.run(() -> Conversions.checkLength((long) offset + length));
    return offset;
  }

  /** The place of the first match from a place on, or -1. */
  final long search(String text, String pattern, long start) throws SQLException {
    int found = start > length() ? -1 : text.indexOf(pattern, offset(start));
    return found < 0 ? -1 : found + 1;
  }

  /** Writes bytes at a place. */
  interface Sink {
    void write(long position, byte[] bytes, int from, int length) throws SQLException;
  }

  final OutputStream stream(long position, Sink sink) throws SQLException {
    offset(position);
    return new OutputStream() {
      private long next = position;

      @Override
      public void write(int oneByte) throws IOException {
        write(new byte[] {(byte) oneByte}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int from, int length) throws IOException {
        try {
          sink.write(next, bytes, from, length);
          next += length;
        } catch (SQLException e) {
          throw new IOException(e);
        }
      }
    };
  }
}
