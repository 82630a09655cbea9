package io.dgcc.engine.vector;

import static java.util.Objects.requireNonNull;

import io.dgcc.storage.row.RowStore;
import io.dgcc.storage.row.TextSlice;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.value.Latin1;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Gives each value of a type a long, which is the same exactly for values that are not distinct,
 * whatever form they come in.
 *
 * <p>Zero is NULL. A small number or a short text is its own code, with a top byte that is not
 * zero. Any other value gets a number when it is first added: odd for Latin-1 text, and else even.
 */
final class KeyCoder {
  /** The code of a value that has not been added. */
  private static final long UNKNOWN = 1L << 55;

  private static final int SCALE_OF_WIDE_DECIMALS = 6;

  private final DataType type;
  private final @Nullable Encoding encoding;
  private @Nullable Map<Object, Long> objects;
  private @Nullable TextDictionary texts;
  private long objectBytes;

  KeyCoder(DataType type) {
    this.type = type;
    Encoding stored = Encoding.ofColumn(type);
    encoding =
        stored == null && type.kind().isDecimal()
            ? new Encoding(TypeKind.DECIMAL, SCALE_OF_WIDE_DECIMALS)
            : stored;
  }

  long sizeBytes() {
    return objectBytes + (texts == null ? 0 : texts.sizeBytes());
  }

  /**
   * Puts the code of each row at {@code codes[row * width + part]}. Only adding changes the coder.
   */
  void code(Vector values, boolean adds, long[] codes, int part, int width) {
    LongVector numbers = unboxed(values);
    if (numbers != null) {
      long[] longs = numbers.values();
      for (int row = 0; row < values.size; row++) {
        long value = longs[row];
        codes[row * width + part] =
            isSmall(value) ? value ^ Long.MIN_VALUE : code(values.get(row), adds);
      }
    } else if (VectorOrder.comparesAsBytes(type)) {
      TextSlice slice = new TextSlice();
      boolean padded = type.kind() == TypeKind.CHAR;
      long[] cells = values instanceof TextVector text ? text.cells : null;
      for (int row = 0; row < values.size; row++) {
        long cell = cells == null ? 0 : cells[row];
        if (RowStore.isInline(cell)) {
          codes[row * width + part] = padded ? TextVector.withoutPadding(cell) : cell;
        } else if (values.show(row, slice)) {
          if (padded) {
            slice.dropPadding();
          }
          codes[row * width + part] = ofText(slice, adds);
        } else {
          codes[row * width + part] = code(values.get(row), adds);
        }
      }
    } else {
      for (int row = 0; row < values.size; row++) {
        codes[row * width + part] = code(values.get(row), adds);
      }
    }
  }

  private @Nullable LongVector unboxed(Vector values) {
    if (encoding == null || !(values instanceof LongVector numbers)) {
      return null;
    }
    Encoding given = numbers.encoding();
    if (given.kind().isDecimal() && encoding.kind().isDecimal()) {
      return given.scale() <= encoding.scale() ? numbers.atScale(encoding.scale()) : null;
    }
    return given.kind() == encoding.kind() ? numbers : null;
  }

  /** Whether a long is its own code. A decimal must be short enough for {@link Encoding#unbox}. */
  private boolean isSmall(long value) {
    return (value ^ Long.MIN_VALUE) >>> 56 != 0
        && (Math.abs(value) < 1_000_000_000_000_000_000L || !type.kind().isDecimal());
  }

  long code(@Nullable Object value, boolean adds) {
    if (value == null) {
      return 0;
    }
    long number =
        encoding == null
            ? LongVector.NULL
            : encoding.unbox(
                value instanceof BigDecimal decimal ? rescaled(decimal, encoding.scale()) : value);
    if (isSmall(number)) {
      return number ^ Long.MIN_VALUE;
    }
    Object key = Ordering.hashKey(value, type);
    if (key instanceof String text && Latin1.covers(text)) {
      TextSlice slice = new TextSlice();
      slice.set(text.getBytes(StandardCharsets.ISO_8859_1), 0, text.length());
      return ofText(slice, adds);
    }
    return ofObject(key, value, adds);
  }

  /** The number at a scale, if that keeps its value and is cheap to find. */
  private static BigDecimal rescaled(BigDecimal number, int scale) {
    if (number.signum() == 0) {
      return BigDecimal.valueOf(0, scale);
    }
    BigDecimal plain = number.scale() > scale ? Numbers.decfloat(number) : number;
    return plain.scale() < scale && plain.scale() >= -Encoding.MOST_DIGITS
        ? plain.setScale(scale)
        : plain;
  }

  private long ofText(TextSlice text, boolean adds) {
    if (text.length() <= TextVector.INLINE_CHARACTERS) {
      return TextVector.cellOf(text);
    }
    if (texts == null && adds) {
      texts = new TextDictionary();
    }
    int number = texts == null ? -1 : texts.numberOf(text, adds);
    return number < 0 ? UNKNOWN : 2L * number + 1;
  }

  private long ofObject(Object key, Object value, boolean adds) {
    if (objects == null && adds) {
      objects = new HashMap<>();
    }
    Long code = objects == null ? null : objects.get(key);
    if (code == null && adds) {
      code = 2L * requireNonNull(objects).size() + 2;
      objects.put(key, code);
      objectBytes += 64 + ValueSize.ofOne(value);
    }
    return code == null ? UNKNOWN : code;
  }
}
