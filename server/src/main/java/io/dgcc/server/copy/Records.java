package io.dgcc.server.copy;

import io.dgcc.server.message.Fields;
import io.dgcc.storage.error.SqlState;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts the data of a COPY into rows, wherever its messages end. */
abstract sealed class Records permits TextRecords, BinaryRecords {
  private final int mostBytes;

  /** The bytes from {@code start} to {@code end} belong to no row yet. */
  byte[] bytes = new byte[0];

  int start;
  int end;

  /** Whether the data has said that it ends here. */
  boolean ended;

  Records(int mostBytes) {
    this.mostBytes = mostBytes;
  }

  /** Takes more data, once {@link #next} has no more rows. */
  final void add(byte[] more) {
    int left = end - start;
    if (left > mostBytes) {
      throw SqlState.LIMIT_EXCEEDED.error(
          "A row of COPY is past the server's limit message-bytes, " + mostBytes);
    } else if (ended) {
      return;
    } else if (more.length > bytes.length - end) {
      bytes = Arrays.copyOfRange(bytes, start, start + Math.addExact(left + left / 2, more.length));
      start = 0;
      end = left;
    }
    System.arraycopy(more, 0, bytes, end, more.length);
    end += more.length;
  }

  /**
   * The fields of the next row, with null for NULL, if all of it has come.
   *
   * @param last whether no more data will come
   */
  abstract @Nullable List<@Nullable Fields> next(boolean last);
}
