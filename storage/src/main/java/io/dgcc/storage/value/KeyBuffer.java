package io.dgcc.storage.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.CaseFolding;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.Ordering;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An index key under construction, in bytes whose unsigned order is the order of the values.
 *
 * <p>No value's bytes are a prefix of another's, so columns are simply appended and a descending
 * column is inverted. A value starts with a byte from 0x01 (NULL, the lowest) to 0xFE, so a key
 * followed by 0xFF lies beyond all the keys that it starts. The array always has {@link #SLACK}
 * bytes beyond the key, so that it can be compared eight bytes at a time.
 */
public final class KeyBuffer {
  public static final int SLACK = Long.BYTES;

  private static final int NULL = 0x01;
  private static final int PRESENT = 0x02;
  private static final int NEGATIVE_BASE = 0x10;
  private static final int SMALL_BASE = 0x20;
  private static final int SMALL_COUNT = 0xD0;
  private static final int LARGE_BASE = 0xF0;

  private byte[] bytes = new byte[32];
  private int length;

  @SuppressWarnings("unused")
  private int sink;

  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return length;
  }

  /** Takes the result of reading ahead for a search, so that the compiler keeps the reads. */
  public void keep(int read) {
    sink = read;
  }

  public void clear() {
    length = 0;
  }

  public void set(byte[] source, int offset, int count) {
    length = 0;
    reserve(count);
    System.arraycopy(source, offset, bytes, 0, count);
    length = count;
  }

  public KeyBuffer copy() {
    KeyBuffer copy = new KeyBuffer();
    copy.set(bytes, 0, length);
    return copy;
  }

  public void truncate(int shorter) {
    length = shorter;
  }

  /** Appends eight bytes, the highest first. */
  public void putFixed(long value) {
    for (int shift = Long.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
      put((int) (value >>> shift));
    }
  }

  /** Turns this key into the first place beyond all the keys that start with it. */
  public void beyond() {
    put(0xFF);
  }

  /** Turns this key into the first place after it. */
  public void justAfter() {
    put(0);
  }

  public void append(@Nullable Object value, DataType type, boolean descending) {
    int start = length;
    if (value instanceof Long number) {
      putInteger(number);
    } else if (value == null) {
      put(NULL);
    } else {
      putOther(value, type);
    }
    if (descending) {
      invertFrom(start);
    }
  }

  private void putOther(Object value, DataType type) {
    switch (type.kind()) {
      case BOOLEAN -> putInteger((Boolean) value ? 1 : 0);
      case DECIMAL, DECFLOAT -> putDecimal((BigDecimal) value);
      case REAL, DOUBLE -> {
        long bits = Double.doubleToLongBits(((Number) value).doubleValue());
        putInteger(bits < 0 ? bits ^ Long.MAX_VALUE : bits);
      }
      case CHAR ->
          putText(((String) value).substring(0, Ordering.lengthWithoutPadding((String) value)));
      case VARCHAR, CLOB -> putText((String) value);
      case VARCHAR_IGNORECASE -> putText(CaseFolding.fold((String) value));
      case BINARY, VARBINARY, BLOB -> putText(new String((byte[]) value, ISO_8859_1));
      case ENUM -> putInteger(type.labels().indexOf(value));
      case DATE -> putInteger(((LocalDate) value).toEpochDay());
      case TIME -> putInteger(((LocalTime) value).toNanoOfDay());
      case TIME_TZ -> putInteger(Ordering.utcNanos((OffsetTime) value));
      case INTERVAL -> putDecimal(new BigDecimal(((Interval) value).amount()));
      case JSON -> putText(new String(((Json) value).bytes(), ISO_8859_1));
      case TIMESTAMP -> putInstant(((LocalDateTime) value).atOffset(ZoneOffset.UTC));
      case TIMESTAMP_TZ -> putInstant((OffsetDateTime) value);
      case UUID -> {
        putInteger(((UUID) value).getMostSignificantBits() ^ Long.MIN_VALUE);
        putInteger(((UUID) value).getLeastSignificantBits() ^ Long.MIN_VALUE);
      }
      default -> throw DbException.unsupported("An index on a column of type " + type);
    }
  }

  private void putInstant(OffsetDateTime time) {
    putInteger(time.toEpochSecond());
    putInteger(time.getNano());
  }

  /** One byte for a small number; otherwise a byte for sign and length, then the low bytes. */
  public void putInteger(long value) {
    if (value >= 0 && value < SMALL_COUNT) {
      put(SMALL_BASE + (int) value);
      return;
    }
    int count = Math.max(1, 8 - Long.numberOfLeadingZeros(value < 0 ? ~value : value) / 8);
    reserve(1 + count);
    bytes[length++] = (byte) (value < 0 ? NEGATIVE_BASE - count : LARGE_BASE + count);
    for (int shift = (count - 1) * 8; shift >= 0; shift -= 8) {
      bytes[length++] = (byte) (value >> shift);
    }
  }

  /** The sign, then the exponent and the digits, which are inverted for a negative number. */
  private void putDecimal(BigDecimal value) {
    putInteger(value.signum());
    if (value.signum() != 0) {
      int start = length;
      BigDecimal plain = value.stripTrailingZeros();
      putInteger((long) plain.precision() - plain.scale());
      putText(plain.unscaledValue().abs().toString());
      if (value.signum() < 0) {
        invertFrom(start);
      }
    }
  }

  /** One byte for each ASCII character and three for any other, then a zero. */
  private void putText(String text) {
    put(PRESENT);
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next < 0x7F) {
        put(next + 1);
      } else {
        put(0x80);
        put(next >> 8);
        put(next);
      }
    }
    put(0);
  }

  private void invertFrom(int start) {
    for (int i = start; i < length; i++) {
      bytes[i] = (byte) ~bytes[i];
    }
  }

  private void put(int value) {
    reserve(1);
    bytes[length++] = (byte) value;
  }

  /** Makes room for this many more bytes. */
  public void reserve(int count) {
    if (length + count + SLACK > bytes.length) {
      bytes = Arrays.copyOf(bytes, Math.max(bytes.length * 2, length + count + SLACK));
    }
  }
}
