package io.dgcc.driver.protocol;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.RowValue;
import io.dgcc.storage.value.ValueReader;
import java.math.BigDecimal;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads one message. Any fault in it fails with 08P01, in memory that its length bounds. */
public final class Decoder {
  /** No product or quotient of two numbers has more digits, or a larger scale. */
  private static final int MOST_DIGITS = 4 * Limits.DECIMAL_DIGITS;

  private final byte[] bytes;
  private final ValueReader in;

  public Decoder(byte[] bytes) {
    this.bytes = bytes;
    this.in = new ValueReader(bytes, 0);
  }

  public int left() {
    return bytes.length - in.position();
  }

  public void end() {
    if (left() > 0) {
      throw Protocol.violation("it is longer than its fields");
    }
  }

  private int peek() {
    if (left() == 0) {
      throw Protocol.violation("it ends too soon");
    }
    return bytes[in.position()] & 0xFF;
  }

  private int readByte() {
    peek();
    return in.readByte();
  }

  public <E extends Enum<E>> E constant(E[] constants) {
    int place = readByte();
    if (place >= constants.length) {
      throw Protocol.violation("it has the unknown code " + place);
    }
    return constants[place];
  }

  public boolean flag() {
    return readByte() != 0;
  }

  public long number() {
    try {
      return in.readNumber();
    } catch (IndexOutOfBoundsException e) {
      throw Protocol.violation("it ends too soon");
    }
  }

  public int integer() {
    long number = number();
    if (number != (int) number) {
      throw Protocol.violation("a number is out of range");
    }
    return (int) number;
  }

  /** A number that is not negative. */
  public int size() {
    int size = integer();
    if (size < 0) {
      throw Protocol.violation("a size is negative");
    }
    return size;
  }

  /** How many things follow, each of a byte at least. */
  public int count() {
    int count = size();
    if (count > left()) {
      throw Protocol.violation("it counts more than it holds");
    }
    return count;
  }

  public String text() {
    String text = textOrNull();
    if (text == null) {
      throw Protocol.violation("a text is missing");
    }
    return text;
  }

  public byte[] bytes() {
    if (value() instanceof byte[] found) {
      return found;
    }
    throw Protocol.violation("bytes are missing");
  }

  public @Nullable String textOrNull() {
    Object value = value();
    if (value == null || value instanceof String) {
      return (String) value;
    }
    throw Protocol.violation("a text is a value of another type");
  }

  public @Nullable Object value() {
    if (peek() == Encoder.INT_TAG) {
      readByte();
      return integer();
    }
    try {
      Object value = in.readValue();
      return value instanceof Long ? value : checked(value);
    } catch (RuntimeException e) {
      throw Protocol.violation("a value is malformed");
    }
  }

  /** The value with what the engine takes for granted of its class. */
  private static @Nullable Object checked(@Nullable Object value) {
    if (value instanceof Object[] elements) {
      for (int i = 0; i < elements.length; i++) {
        elements[i] = checked(elements[i]);
      }
    } else if (value instanceof RowValue row) {
      return new RowValue((Object[]) requireNonNull(checked(row.fields())));
    } else if (value instanceof BigDecimal number) {
      checkArgument(
          Math.abs((long) number.scale()) <= MOST_DIGITS
              && number.unscaledValue().bitLength() <= 4 * MOST_DIGITS);
    } else if (value instanceof Double real) {
      return real + 0.0; // Turns -0.0 into 0.0.
    } else if (value instanceof Float real) {
      return real + 0.0f;
    } else if (value instanceof Json json) {
      return Json.parse(json.bytes());
    }
    return value;
  }

  public @Nullable Object[] values() {
    @Nullable Object[] values = new Object[count()];
    for (int i = 0; i < values.length; i++) {
      values[i] = value();
    }
    return values;
  }

  public <T> ImmutableList<T> list(Function<Decoder, T> reader) {
    ImmutableList.Builder<T> elements = ImmutableList.builder();
    for (int left = count(); left > 0; left--) {
      elements.add(reader.apply(this));
    }
    return elements.build();
  }

  public QualifiedName name() {
    return new QualifiedName(text(), text());
  }

  public DbException failure() {
    String state = text();
    String message = text();
    int line = size();
    int column = integer();
    String place = " at line " + line + ", column " + column;
    return line > 0 && message.endsWith(place)
        ? new DbException(state, message.substring(0, message.length() - place.length()), null)
            .at(line, column)
        : new DbException(state, message, null);
  }
}
