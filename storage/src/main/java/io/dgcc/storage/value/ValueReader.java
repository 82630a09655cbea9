package io.dgcc.storage.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.IntervalFields;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.RowValue;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Reads what {@link ValueWriter} wrote. Bytes that it did not write make it throw, in bounded
 * memory.
 */
public final class ValueReader {
  private static final int MOST_DEPTH = 1_000;

  private final byte[] bytes;
  private int position;

  public ValueReader(byte[] bytes, int position) {
    this.bytes = bytes;
    this.position = position;
  }

  public int position() {
    return position;
  }

  public int readByte() {
    return bytes[position++] & 0xFF;
  }

  public long readNumber() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      int next = readByte();
      value |= (long) (next & 0x7F) << shift;
      if (next < 0x80) {
        return (value >>> 1) ^ -(value & 1);
      }
    }
  }

  public int readInt() {
    return Math.toIntExact(readNumber());
  }

  public long readFixed() {
    long value = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      value = value << 8 | readByte();
    }
    return value;
  }

  public @Nullable Object readValue() {
    return readValue(0);
  }

  private @Nullable Object readValue(int depth) {
    int tag = readByte();
    return switch (tag) {
      case ValueTag.NULL -> null;
      case ValueTag.FALSE -> false;
      case ValueTag.TRUE -> true;
      case ValueTag.INTEGER -> readNumber();
      case ValueTag.SMALL_DECIMAL -> {
        int scale = readInt();
        yield BigDecimal.valueOf(readNumber(), scale);
      }
      case ValueTag.DECIMAL -> {
        int scale = readInt();
        yield new BigDecimal(new BigInteger(readCounted()), scale);
      }
      case ValueTag.REAL -> Float.intBitsToFloat(readInt());
      case ValueTag.DOUBLE -> Double.longBitsToDouble(readFixed());
      case ValueTag.LATIN1_TEXT -> {
        int length = readInt();
        yield new String(bytes, skip(length), length, ISO_8859_1);
      }
      case ValueTag.UTF16_TEXT -> {
        int length = 2 * readInt();
        yield ByteBuffer.wrap(bytes, skip(length), length).asCharBuffer().toString();
      }
      case ValueTag.BINARY -> readCounted();
      case ValueTag.DATE -> LocalDate.ofEpochDay(readNumber());
      case ValueTag.TIME -> LocalTime.ofNanoOfDay(readNumber());
      case ValueTag.TIMESTAMP -> readTimestamp();
      case ValueTag.TIMESTAMP_TZ -> readTimestamp().atOffset(ZoneOffset.ofTotalSeconds(readInt()));
      case ValueTag.TIME_TZ ->
          LocalTime.ofNanoOfDay(readNumber()).atOffset(ZoneOffset.ofTotalSeconds(readInt()));
      case ValueTag.ROW ->
          new RowValue(
              (Object[]) requireNonNull(readValue(Objects.checkIndex(depth, MOST_DEPTH) + 1)));
      case ValueTag.JSON -> Json.stored(readCounted());
      case ValueTag.UUID -> new UUID(readFixed(), readFixed());
      case ValueTag.INTERVAL ->
          new Interval(
              IntervalFields.named(
                  (String) requireNonNull(readValue(Objects.checkIndex(depth, MOST_DEPTH) + 1))),
              new BigInteger(readCounted()));
      case ValueTag.ARRAY -> {
        Objects.checkIndex(depth, MOST_DEPTH);
        int count = readInt();
        Object[] elements =
            new Object
                [Objects.checkIndex(
                    count, Math.min(bytes.length - position, Limits.ARRAY_ELEMENTS) + 1)];
        for (int i = 0; i < elements.length; i++) {
          elements[i] = readValue(depth + 1);
        }
        yield elements;
      }
      default -> throw SqlState.FILE_DAMAGED.error("Unknown value tag " + tag);
    };
  }

  public String readText() {
    return (String) requireNonNull(readValue());
  }

  private LocalDateTime readTimestamp() {
    return LocalDateTime.ofEpochSecond(readNumber(), readInt(), ZoneOffset.UTC);
  }

  private byte[] readCounted() {
    int length = readInt();
    return Arrays.copyOfRange(bytes, skip(length), position);
  }

  private int skip(int count) {
    Objects.checkFromIndexSize(position, count, bytes.length);
    position += count;
    return position - count;
  }
}
