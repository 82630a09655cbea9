package io.dgcc.driver.protocol;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.value.ValueWriter;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Writes messages into a growing array. One thread uses it at a time. */
public final class Encoder {
  /** In place of a value's tag, this comes before an argument that is an INT and no BIGINT. */
  static final int INT_TAG = 0xFF;

  private static final int FIRST_BYTES = 256;
  private static final int KEPT_BYTES = 256 << 10;

  private ValueWriter out = new ValueWriter(FIRST_BYTES);
  private int start;

  public byte[] bytes() {
    return out.bytes();
  }

  public int length() {
    return out.length();
  }

  public void clear() {
    if (out.bytes().length > KEPT_BYTES) {
      out = new ValueWriter(FIRST_BYTES);
    }
    out.clear();
  }

  @CanIgnoreReturnValue
  public Encoder begin(Enum<?> kind) {
    start = out.length();
    for (int i = 0; i < Integer.BYTES; i++) {
      out.writeByte(0);
    }
    return constant(kind);
  }

  /** The length of the message that was begun last. */
  public int messageBytes() {
    return out.length() - start - Integer.BYTES;
  }

  /** Ends the message, or has it take in what was written since it last ended. */
  public void end() {
    ByteBuffer.wrap(out.bytes()).putInt(start, messageBytes());
  }

  /** Makes the message that was begun last one of another kind. */
  @SuppressWarnings("EnumOrdinal") // The order of the constants is part of the protocol.
  public void relabel(Enum<?> kind) {
    out.bytes()[start + Integer.BYTES] = (byte) kind.ordinal();
  }

  @CanIgnoreReturnValue
  public Encoder append(Encoder other) {
    out.writeRaw(other.bytes(), 0, other.length());
    return this;
  }

  @CanIgnoreReturnValue
  @SuppressWarnings("EnumOrdinal") // The order of the constants is part of the protocol.
  public Encoder constant(Enum<?> constant) {
    out.writeByte(constant.ordinal());
    return this;
  }

  @CanIgnoreReturnValue
  public Encoder flag(boolean on) {
    out.writeByte(on ? 1 : 0);
    return this;
  }

  @CanIgnoreReturnValue
  public Encoder number(long number) {
    out.writeNumber(number);
    return this;
  }

  @CanIgnoreReturnValue
  public Encoder text(String text) {
    return value(text);
  }

  /** One of the engine's values, or an {@code Integer}. */
  @CanIgnoreReturnValue
  public Encoder value(@Nullable Object value) {
    if (value instanceof Integer number) {
      out.writeByte(INT_TAG);
      out.writeNumber(number);
    } else {
      out.writeValue(value);
    }
    return this;
  }

  @CanIgnoreReturnValue
  public Encoder values(@Nullable Object[] values) {
    number(values.length);
    for (Object value : values) {
      value(value);
    }
    return this;
  }

  /** A row's first values, since the engine may keep others behind them. */
  public void row(@Nullable Object[] values, int columns) {
    number(columns);
    for (int i = 0; i < columns; i++) {
      value(values[i]);
    }
  }

  @CanIgnoreReturnValue
  public <T> Encoder list(Collection<T> elements, BiConsumer<Encoder, T> writer) {
    number(elements.size());
    elements.forEach(element -> writer.accept(this, element));
    return this;
  }

  @CanIgnoreReturnValue
  public Encoder name(QualifiedName name) {
    return text(name.schema()).text(name.name());
  }

  @CanIgnoreReturnValue
  public Encoder failure(DbException failure) {
    return text(failure.sqlState())
        .text(String.valueOf(failure.getMessage()))
        .number(failure.line())
        .number(failure.column());
  }
}
