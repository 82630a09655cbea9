package io.dgcc.engine.expr;

import io.dgcc.engine.code.Unboxed;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** A literal. */
public final class Constant extends Expr {
  private final @Nullable Object value;

  public Constant(DataType type, @Nullable Object value) {
    super(type);
    this.value = value;
  }

  public @Nullable Object value() {
    return value;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    return value;
  }

  @Override
  public Value compile(Code code) {
    if (value instanceof Long number && number != Unboxed.NULL) {
      return Value.integer(code.constant(long.class, number));
    } else if (value instanceof BigDecimal number
        && type().kind() == TypeKind.DECIMAL
        && number.scale() >= 0
        && Math.max(number.precision(), number.scale()) <= Unboxed.MOST_DIGITS) {
      return new Value(
          code.constant(long.class, number.unscaledValue().longValue()), number.scale());
    }
    return Value.boxed(code.constant(Object.class, value));
  }
}
