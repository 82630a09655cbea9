package io.dgcc.storage.row;

import io.dgcc.storage.type.DataType;
import io.dgcc.storage.value.Latin1;
import io.dgcc.storage.value.ValueWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * Turns values into 64-bit cells and back.
 *
 * <p>Zero is NULL, so writing one column never touches another. Any other cell with a zero top byte
 * is a {@link Heap} reference. The rest hold the value itself: a number with its sign bit flipped,
 * or up to seven Latin-1 characters under a top byte of their count plus one. The few numbers whose
 * top byte would be zero go to the heap like any long value.
 */
@SuppressWarnings("JavaLocalDateTimeGetNano") // The seconds come from toEpochSecond.
final class Cells {
  static final long NULL = 0;

  private static final int INLINE_CHARACTERS = 7;
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final long MOST_INLINE_SECONDS = Long.MAX_VALUE / NANOS_PER_SECOND - 1;

  private Cells() {}

  static boolean isReference(long cell) {
    return cell >>> 56 == 0 && cell != NULL;
  }

  static long ofNumber(long number) {
    return number ^ Long.MIN_VALUE;
  }

  static long encode(@Nullable Object value, DataType type, Heap heap, int worker) {
    if (value == null) {
      return NULL;
    }
    if (value instanceof String text) {
      if (Latin1.covers(text)) {
        return text.length() <= INLINE_CHARACTERS ? inlineText(text) : heap.store(worker, text);
      }
    } else {
      long cell = ofNumber(value instanceof Long number ? number : asNumber(value, type));
      if (cell >>> 56 != 0) {
        return cell;
      }
    }
    return storeTagged(value, heap, worker);
  }

  private static long storeTagged(Object value, Heap heap, int worker) {
    ValueWriter writer = new ValueWriter(32);
    writer.writeValue(value);
    return heap.store(worker, writer);
  }

  static @Nullable Object decode(long cell, DataType type, Heap heap) {
    if (cell >>> 56 == 0) {
      return cell == NULL ? null : heap.load(cell);
    }
    long number = ofNumber(cell);
    return switch (type.kind()) {
      case TINYINT, SMALLINT, INTEGER, BIGINT -> (Object) number;
      case DECIMAL -> BigDecimal.valueOf(number, type.scale());
      default -> decodeOther(cell, number, type);
    };
  }

  private static Object decodeOther(long cell, long number, DataType type) {
    return switch (type.kind()) {
      case BOOLEAN -> number != 0;
      case REAL -> Float.intBitsToFloat((int) number);
      case DOUBLE -> Double.longBitsToDouble(number);
      case DATE -> LocalDate.ofEpochDay(number);
      case TIME -> LocalTime.ofNanoOfDay(number);
      case TIMESTAMP ->
          LocalDateTime.ofEpochSecond(
              Math.floorDiv(number, NANOS_PER_SECOND),
              (int) Math.floorMod(number, NANOS_PER_SECOND),
              ZoneOffset.UTC);
      default -> textOf(cell);
    };
  }

  /** The value as one number, or {@code Long.MIN_VALUE} if it has no such form. */
  private static long asNumber(Object value, DataType type) {
    return switch (type.kind()) {
      case DECIMAL -> {
        BigDecimal number = (BigDecimal) value;
        yield number.scale() == type.scale() && number.precision() <= 18
            ? number.scaleByPowerOfTen(number.scale()).longValue()
            : Long.MIN_VALUE;
      }
      case BOOLEAN -> (Boolean) value ? 1 : 0;
      case REAL -> Float.floatToIntBits((Float) value);
      case DOUBLE -> Double.doubleToLongBits((Double) value);
      case DATE -> ((LocalDate) value).toEpochDay();
      case TIME -> ((LocalTime) value).toNanoOfDay();
      case TIMESTAMP -> {
        LocalDateTime time = (LocalDateTime) value;
        long seconds = time.toEpochSecond(ZoneOffset.UTC);
        yield Math.abs(seconds) <= MOST_INLINE_SECONDS
            ? seconds * NANOS_PER_SECOND + time.getNano()
            : Long.MIN_VALUE;
      }
      default -> Long.MIN_VALUE;
    };
  }

  private static long inlineText(String text) {
    long cell = (text.length() + 1L) << 56;
    for (int i = 0; i < text.length(); i++) {
      cell |= (long) text.charAt(i) << (8 * i);
    }
    return cell;
  }

  private static String textOf(long cell) {
    byte[] characters = new byte[(int) (cell >>> 56) - 1];
    for (int i = 0; i < characters.length; i++) {
      characters[i] = (byte) (cell >>> (8 * i));
    }
    return Latin1.decode(characters, 0, characters.length);
  }
}
