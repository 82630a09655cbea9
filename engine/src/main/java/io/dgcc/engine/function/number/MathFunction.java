package io.dgcc.engine.function.number;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.TypeKind;
import java.security.Signature;

/** The functions of real analysis, computed so that every JVM gives the same bits. */
public enum MathFunction implements Builtin {
  PI(0, 0),
  SQRT(1, 1),
  POWER(2, 2),
  EXP(1, 1),
  LN(1, 1),
  LOG(1, 2),
  LOG10(1, 1),
  SIN(1, 1),
  COS(1, 1),
  TAN(1, 1),
  COT(1, 1),
  SINH(1, 1),
  COSH(1, 1),
  TANH(1, 1),
  ASIN(1, 1),
  ACOS(1, 1),
  ATAN(1, 1),
  ATAN2(2, 2),
  DEGREES(1, 1),
  RADIANS(1, 1);

  private final Signature signature;

  MathFunction(int least, int most, String... aliases) {
    signature = new Signature(least, most, aliases);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    MathFunction function = this == LOG && call.size() == 1 && call.inPostgresMode() ? LOG10 : this;
    return call.strict(
        DataType.DOUBLE, a -> Numbers.approximate(function.compute(a), TypeKind.DOUBLE));
  }

  private double compute(Operands a) {
    return switch (this) {
      case PI -> Math.PI;
      case SQRT -> StrictMath.sqrt(a.real(0));
      case POWER -> Exponentials.pow(a.real(0), a.real(1));
      case EXP -> Exponentials.exp(a.real(0));
      case LN -> Exponentials.log(positive(a, 0));
      case LOG -> a.has(1) ? logarithm(a) : Exponentials.log(positive(a, 0));
      case LOG10 -> StrictMath.log10(positive(a, 0));
      case SIN -> StrictMath.sin(a.real(0));
      case COS -> StrictMath.cos(a.real(0));
      case TAN -> StrictMath.tan(a.real(0));
      case COT -> cotangent(a.real(0));
      case SINH -> StrictMath.sinh(a.real(0));
      case COSH -> StrictMath.cosh(a.real(0));
      case TANH -> StrictMath.tanh(a.real(0));
      case ASIN -> StrictMath.asin(withinOne(a));
      case ACOS -> StrictMath.acos(withinOne(a));
      case ATAN -> StrictMath.atan(a.real(0));
      case ATAN2 -> StrictMath.atan2(a.real(0), a.real(1));
      case DEGREES -> a.real(0) * (180 / Math.PI);
      case RADIANS -> a.real(0) * (Math.PI / 180);
    };
  }

  private static double logarithm(Operands a) {
    double base = positive(a, 0);
    double value = positive(a, 1);
    if (base == 1) {
      throw a.invalid(0, "other than 1");
    }
    return base == 10 ? StrictMath.log10(value) : Exponentials.log(value) / Exponentials.log(base);
  }

  private static double cotangent(double angle) {
    if (angle == 0) {
      throw Arithmetic.divisionByZero(1);
    }
    return 1 / StrictMath.tan(angle);
  }

  private static double positive(Operands a, int index) {
    if (a.real(index) <= 0) {
      throw a.invalid(index, "positive");
    }
    return a.real(index);
  }

  private static double withinOne(Operands a) {
    if (Math.abs(a.real(0)) > 1) {
      throw a.invalid(0, "from -1 to 1");
    }
    return a.real(0);
  }
}
