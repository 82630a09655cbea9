package io.dgcc.engine.function.number;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.security.Signature;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The functions on the divisors and the digits of exact numbers. */
public enum DigitFunction implements Builtin {
  GCD(2, Application.MANY),
  LCM(2, Application.MANY),
  TRUNCATE_VALUE(3, 3);

  private final Signature signature;

  DigitFunction(int least, int most) {
    signature = new Signature(least, most);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    if (this == TRUNCATE_VALUE) {
      return call.strict(call.type(0), a -> truncate(a, call.type(0)));
    }
    for (int i = 0; i < call.size(); i++) {
      TypeKind kind = call.kind(i);
      if (!kind.isInteger()
          && kind != TypeKind.NULL
          && (kind != TypeKind.DECIMAL || call.type(i).scale() > 0)) {
        throw call.wrongType(i);
      }
    }
    return call.strict(DataType.decimal(Limits.DECIMAL_DIGITS, 0), this::fold);
  }

  private BigDecimal fold(Operands a) {
    BigDecimal result = a.decimal(0).abs();
    for (int i = 1; i < a.size(); i++) {
      a.frame().checkAliveNow();
      BigInteger left = result.toBigInteger();
      BigInteger right = a.decimal(i).toBigInteger().abs();
      BigInteger divisor = left.gcd(right);
      result =
          Numbers.decimal(
              new BigDecimal(
                  this == GCD || divisor.signum() == 0
                      ? divisor
                      : left.divide(divisor).multiply(right)));
    }
    return result;
  }

  /**
   * Cuts a string or an array, or rounds a number to so many digits. A number of fixed size is
   * rounded only if the third argument says so.
   */
  private static @Nullable Object truncate(Operands a, DataType type) {
    int most = a.integer(1);
    if (most < 1) {
      throw SqlState.INVALID_PRECISION.error(
          "The precision of TRUNCATE_VALUE must be positive, not " + most);
    }
    Object value = a.get(0);
    if (value instanceof String text && type.kind() != TypeKind.ENUM) {
      return text.substring(0, Math.min(most, text.length()));
    } else if (value instanceof byte[] bytes) {
      return Arrays.copyOf(bytes, Math.min(most, bytes.length));
    } else if (value instanceof Object[] elements) {
      return Arrays.copyOf(elements, Math.min(most, elements.length));
    } else if (!(value instanceof Number)
        || !(type.kind().isDecimal() || (Boolean) a.as(2, DataType.BOOLEAN))) {
      return value;
    }
    return a.frame()
        .coerce(
            Numbers.decimal(a.decimal(0).round(new MathContext(most))), DataType.ANY_DECIMAL, type);
  }
}
