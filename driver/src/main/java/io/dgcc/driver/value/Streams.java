package io.dgcc.driver.value;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;

/** Reads a stream into a value, and stops as soon as it is known to be too long. */
public final class Streams {
  /** The length that means "to the end". So does any negative one. */
  public static final long ALL = -1;

  private Streams() {}

  public static byte[] bytes(InputStream in, long length) {
    try {
      byte[] bytes = in.readNBytes(most(length));
      Conversions.checkLength(bytes.length);
      return bytes;
    } catch (IOException e) {
      throw failed(e);
    }
  }

  public static String text(Reader in, long length) {
    StringBuilder text = new StringBuilder();
    char[] chunk = new char[4096];
    try {
      for (int left = most(length); left > 0; ) {
        int read = in.read(chunk, 0, Math.min(left, chunk.length));
        if (read < 0) {
          break;
        }
        text.append(chunk, 0, read);
        left -= read;
      }
    } catch (IOException e) {
      throw failed(e);
    }
    Conversions.checkLength(text.length());
    return text.toString();
  }

  private static int most(long length) {
    return length < 0 || length > Limits.VALUE_LENGTH ? Limits.VALUE_LENGTH + 1 : (int) length;
  }

  private static DbException failed(IOException cause) {
    return SqlState.IO_FAILED.error("Cannot read the value from its stream: " + cause, cause);
  }
}
