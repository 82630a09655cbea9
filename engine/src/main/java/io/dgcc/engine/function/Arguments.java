package io.dgcc.engine.function;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The values of a function's operands, each converted to the type that the function asks for. */
final class Arguments {
  private final Call call;
  private final @Nullable Object[] values;
  private final Frame frame;

  Arguments(Call call, @Nullable Object[] values, Frame frame) {
    this.call = call;
    this.values = values;
    this.frame = frame;
  }

  Frame frame() {
    return frame;
  }

  int size() {
    return values.length;
  }

  /** Whether the argument was given and is not null. */
  boolean has(int index) {
    return index < values.length && values[index] != null;
  }

  @Nullable Object nullable(int index) {
    return values[index];
  }

  Object get(int index) {
    return requireNonNull(values[index]);
  }

  Object as(int index, DataType type) {
    return requireNonNull(frame.coerce(values[index], call.type(index), type));
  }

  String text(int index) {
    return values[index] instanceof String text ? text : (String) as(index, DataType.VARCHAR);
  }

  int integer(int index) {
    return ((Long) as(index, DataType.INTEGER)).intValue();
  }

  long bigint(int index) {
    return (Long) as(index, DataType.BIGINT);
  }

  double real(int index) {
    return (Double) as(index, DataType.DOUBLE);
  }

  BigDecimal decimal(int index) {
    return (BigDecimal) as(index, DataType.ANY_DECIMAL);
  }

  byte[] bytes(int index) {
    return (byte[]) as(index, DataType.VARBINARY);
  }

  @Nullable Object[] array(int index) {
    return (Object[]) get(index);
  }

  /** The refusal of an argument's value; {@code wanted} says what would do. */
  DbException invalid(int index, String wanted) {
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
