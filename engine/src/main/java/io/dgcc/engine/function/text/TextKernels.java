package io.dgcc.engine.function.text;

import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.BytesVector;
import io.dgcc.engine.vector.ConstantVector;
import io.dgcc.engine.vector.Encoding;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.row.TextSlice;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Functions on stored text that make no {@code String}. Each gives null for text beyond its reach.
 */
final class TextKernels {
  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long ONES = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  private TextKernels() {}

  static @Nullable Vector length(Vector[] operands) {
    Vector texts = operands[0];
    TextSlice text = new TextSlice();
    long[] lengths = new long[texts.size()];
    for (int row = 0; row < lengths.length; row++) {
      if (texts.show(row, text)) {
        lengths[row] = text.length();
      } else if (texts.isNull(row)) {
        lengths[row] = LongVector.NULL;
      } else {
        return null;
      }
    }
    return new LongVector(Encoding.INTEGER, lengths);
  }

  /** Changes the case of ASCII text, whose letters to change start with this one. */
  static @Nullable Vector changeCase(Vector texts, char first) {
    TextSlice text = new TextSlice();
    Output out = new Output(texts.size());
    for (int row = 0; row < texts.size(); row++) {
      if (texts.show(row, text) && out.start(row, text.length())) {
        for (int at = 0; at < text.length(); at += Long.BYTES) {
          long word = text.wordAt(at);
          if ((word & HIGH_BITS) != 0) {
            return null;
          }
          // A sum carries into a byte's high bit from the first letter on, the other past the last.
          long letters =
              (word + ONES * (0x80 - first)) & ~(word + ONES * (0x80 - first - 26)) & HIGH_BITS;
          out.put(row, at, word ^ (letters >>> 2));
        }
      } else if (!texts.isNull(row)) {
        return null;
      }
    }
    return out.finish();
  }

  /** SUBSTRING or LEFT, for a start and a length that are the same for all and not negative. */
  static @Nullable Vector cut(Vector texts, Vector starts, Vector counts) {
    int start = smallConstant(starts);
    int count = smallConstant(counts);
    if (start < 1 || count < 0) {
      return null;
    }
    TextSlice text = new TextSlice();
    Output out = new Output(texts.size());
    for (int row = 0; row < texts.size(); row++) {
      if (texts.show(row, text)) {
        int length = Math.max(0, Math.min(count, text.length() - (start - 1)));
        if (!out.start(row, length)) {
          return null;
        }
        for (int at = 0; at < length; at += Long.BYTES) {
          out.put(row, at, text.wordAt(start - 1 + at));
        }
      } else if (!texts.isNull(row)) {
        return null;
      }
    }
    return out.finish();
  }

  private static int smallConstant(Vector numbers) {
    return numbers instanceof ConstantVector
            && numbers.get(0) instanceof Long number
            && number == number.intValue()
        ? number.intValue()
        : -1;
  }

  private static final class Output {
    private final int[] starts;
    private final int[] lengths;
    private byte[] bytes;
    private int used;

    Output(int rows) {
      starts = new int[rows];
      lengths = Picks.repeat(-1, rows);
      bytes = new byte[16 * rows];
    }

    /** Makes room for a row's text in whole words, unless that is too much. */
    boolean start(int row, int length) {
      if ((long) used + length > BoxedVector.MOST_BYTES) {
        return false;
      } else if (used + length + Long.BYTES > bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * (used + length) + Long.BYTES);
      }
      starts[row] = used;
      lengths[row] = length;
      used += length;
      return true;
    }

    void put(int row, int at, long word) {
      WORD.set(bytes, starts[row] + at, word);
    }

    Vector finish() {
      return new BytesVector(bytes, starts, lengths);
    }
  }
}
