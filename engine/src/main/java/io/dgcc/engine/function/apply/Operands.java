package io.dgcc.engine.function.apply;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The values of a function's operands, each converted to the type that the function asks for. */
public final class Operands {
  private final Application call;
  private final @Nullable Object[] values;
  private final Frame frame;

  Operands(Application call, @Nullable Object[] values, Frame frame) {
    this.call = call;
    this.values = values;
    this.frame = frame;
  }

  public Frame frame() {
    return frame;
  }

  public int size() {
    return values.length;
  }

  /** Whether the argument was given and is not null. */
  public boolean has(int index) {
    return index < values.length && values[index] != null;
  }

  public @Nullable Object nullable(int index) {
    return values[index];
  }

  public Object get(int index) {
    return requireNonNull(values[index]);
  }

  public Object as(int index, DataType type) {
    return requireNonNull(frame.coerce(values[index], call.type(index), type));
  }

  public String text(int index) {
    return values[index] instanceof String text ? text : (String) as(index, DataType.VARCHAR);
  }

  public int integer(int index) {
    return ((Long) as(index, DataType.INTEGER)).intValue();
  }

  public long bigint(int index) {
    return (Long) as(index, DataType.BIGINT);
  }

  public double real(int index) {
    return (Double) as(index, DataType.DOUBLE);
  }

  public BigDecimal decimal(int index) {
    return (BigDecimal) as(index, DataType.ANY_DECIMAL);
  }

  public byte[] bytes(int index) {
    return (byte[]) as(index, DataType.VARBINARY);
  }

  public @Nullable Object[] array(int index) {
    return (Object[]) get(index);
  }

  /** The refusal of an argument's value; {@code wanted} says what would do. */
  public DbException invalid(int index, String wanted) {
    return SqlState.INVALID_VALUE.error(
        "Argument "
            + (index + 1)
            + " of "
            + call.name()
            + " must be "
            + wanted
            + ", not "
            + Literals.excerpt(text(index)));
  }
}
