package io.dgcc.storage.value;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.RowValue;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Appends values and numbers to a growing array, in the form that {@link ValueReader} reads. */
@SuppressWarnings("JavaLocalDateTimeGetNano") // The seconds come from toEpochSecond.
public final class ValueWriter {
  private byte[] bytes;
  private int length;

  public ValueWriter(int capacityBytes) {
    bytes = new byte[capacityBytes];
  }

  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return length;
  }

  public void clear() {
    length = 0;
  }

  public void writeByte(int value) {
    reserve(1);
    bytes[length++] = (byte) value;
  }

  /** Zigzag, then seven bits a byte with the lowest first. */
  public void writeNumber(long value) {
    reserve(10);
    long rest = (value << 1) ^ (value >> 63);
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      bytes[length++] = (byte) (rest | 0x80);
    }
    bytes[length++] = (byte) rest;
  }

  /** Eight bytes with the highest first. */
  public void writeFixed(long value) {
    for (int shift = 56; shift >= 0; shift -= 8) {
      writeByte((int) (value >> shift));
    }
  }

  public void writeRaw(byte[] source, int offset, int count) {
    reserve(count);
    System.arraycopy(source, offset, bytes, length, count);
    length += count;
  }

  /** Writes the string that has these bytes as its characters. */
  public void writeLatin1(byte[] source, int offset, int count) {
    writeByte(ValueTag.LATIN1_TEXT);
    writeNumber(count);
    writeRaw(source, offset, count);
  }

  /** A {@link ValueTag}, then the value. */
  public void writeValue(@Nullable Object value) {
    if (value instanceof Long number) {
      writeByte(ValueTag.INTEGER);
      writeNumber(number);
    } else if (value instanceof String text) {
      writeText(text);
    } else if (value instanceof BigDecimal number) {
      writeDecimal(number);
    } else if (value == null) {
      writeByte(ValueTag.NULL);
    } else if (value instanceof Object[] elements) {
      writeByte(ValueTag.ARRAY);
      writeNumber(elements.length);
      for (Object element : elements) {
        writeValue(element);
      }
    } else {
      writeOther(value);
    }
  }

  private void writeOther(Object value) {
    if (value instanceof Boolean truth) {
      writeByte(truth ? ValueTag.TRUE : ValueTag.FALSE);
    } else if (value instanceof Double number) {
      writeByte(ValueTag.DOUBLE);
      writeFixed(Double.doubleToLongBits(number));
    } else if (value instanceof Float number) {
      writeByte(ValueTag.REAL);
      writeNumber(Float.floatToIntBits(number));
    } else if (value instanceof byte[] binary) {
      writeByte(ValueTag.BINARY);
      writeCounted(binary);
    } else if (value instanceof LocalDate date) {
      writeByte(ValueTag.DATE);
      writeNumber(date.toEpochDay());
    } else if (value instanceof LocalTime time) {
      writeByte(ValueTag.TIME);
      writeNumber(time.toNanoOfDay());
    } else if (value instanceof LocalDateTime time) {
      writeByte(ValueTag.TIMESTAMP);
      writeTimestamp(time);
    } else if (value instanceof OffsetDateTime time) {
      writeByte(ValueTag.TIMESTAMP_TZ);
      writeTimestamp(time.toLocalDateTime());
      writeNumber(time.getOffset().getTotalSeconds());
    } else if (value instanceof OffsetTime time) {
      writeByte(ValueTag.TIME_TZ);
      writeNumber(time.toLocalTime().toNanoOfDay());
      writeNumber(time.getOffset().getTotalSeconds());
    } else if (value instanceof RowValue row) {
      writeByte(ValueTag.ROW);
      writeValue(row.fields());
    } else if (value instanceof Json json) {
      writeByte(ValueTag.JSON);
      writeCounted(json.bytes());
    } else if (value instanceof Interval span) {
      writeByte(ValueTag.INTERVAL);
      writeText(span.fields().toString());
      writeCounted(span.amount().toByteArray());
    } else {
      UUID id = (UUID) value;
      writeByte(ValueTag.UUID);
      writeFixed(id.getMostSignificantBits());
      writeFixed(id.getLeastSignificantBits());
    }
  }

  private void writeTimestamp(LocalDateTime time) {
    writeNumber(time.toEpochSecond(ZoneOffset.UTC));
    writeNumber(time.getNano());
  }

  private void writeDecimal(BigDecimal number) {
    boolean small = number.precision() <= 18;
    writeByte(small ? ValueTag.SMALL_DECIMAL : ValueTag.DECIMAL);
    writeNumber(number.scale());
    if (small) {
      writeNumber(number.scaleByPowerOfTen(number.scale()).longValue());
    } else {
      writeCounted(number.unscaledValue().toByteArray());
    }
  }

  /** UTF-16 units rather than UTF-8, which cannot hold a Java string's unpaired surrogates. */
  private void writeText(String text) {
    if (Latin1.covers(text)) {
      writeLatin1(text.getBytes(ISO_8859_1), 0, text.length());
      return;
    }
    writeByte(ValueTag.UTF16_TEXT);
    writeNumber(text.length());
    reserve(2 * text.length());
    ByteBuffer.wrap(bytes, length, 2 * text.length()).asCharBuffer().put(text);
    length += 2 * text.length();
  }

  private void writeCounted(byte[] source) {
    writeNumber(source.length);
    writeRaw(source, 0, source.length);
  }

  private void reserve(int count) {
    if (count > bytes.length - length) {
      long wanted = Math.max(2L * bytes.length, Math.addExact(length, count));
      bytes = Arrays.copyOf(bytes, (int) Math.min(wanted, Integer.MAX_VALUE - 8));
    }
  }
}
