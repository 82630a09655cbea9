package io.dgcc.server.copy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dgcc.server.message.Fields;
import io.dgcc.server.message.PgState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a binary COPY. */
final class BinaryRecords extends Records {
  private static final byte[] SIGNATURE = CopyOptions.SIGNATURE.getBytes(ISO_8859_1);

  private final int columns;
  private boolean signed;

  BinaryRecords(int mostBytes, int columns) {
    super(mostBytes);
    this.columns = columns;
  }

  @Override
  @Nullable List<@Nullable Fields> next(boolean last) {
    Fields in = new Fields(bytes, start, end);
    List<@Nullable Fields> row = !ended && (signed || readHeader(in)) ? readRow(in) : null;
    if (row == null && last && !ended && (start < end || !signed)) {
      throw PgState.BAD_COPY_DATA.error("The binary data ends too early");
    }
    return row;
  }

  private boolean readHeader(Fields in) {
    if (in.left() < SIGNATURE.length + 2 * Integer.BYTES) {
      return false;
    }
    boolean known =
        Arrays.equals(in.slice(SIGNATURE.length).rest(), SIGNATURE)
            && in.int32() >>> Short.SIZE == 0;
    int extension = in.int32();
    if (!known || extension < 0) {
      throw PgState.BAD_COPY_DATA.error("The data does not start with the header of a binary COPY");
    } else if (in.left() >= extension) {
      in.slice(extension);
      start = end - in.left();
      signed = true;
    }
    return signed;
  }

  private @Nullable List<@Nullable Fields> readRow(Fields in) {
    if (in.left() < Short.BYTES) {
      return null;
    }
    int count = in.int16();
    if (count == -1) {
      ended = true;
      return null;
    } else if (count != columns) {
      throw PgState.BAD_COPY_DATA.error(
          "A row has " + count + " fields for " + columns + " columns");
    }
    List<@Nullable Fields> row = new ArrayList<>(count);
    while (row.size() < count && in.left() >= Integer.BYTES) {
      int length = in.int32();
      if (length < -1) {
        throw PgState.BAD_COPY_DATA.error("A field cannot have the length " + length);
      } else if (length > in.left()) {
        return null;
      }
      row.add(length == -1 ? null : in.slice(length));
    }
    if (row.size() < count) {
      return null;
    }
    start = end - in.left();
    return row;
  }
}
