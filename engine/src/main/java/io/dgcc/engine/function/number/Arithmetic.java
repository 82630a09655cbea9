package io.dgcc.engine.function.number;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Folding;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import java.util.Locale;

/** The result types of the arithmetic operators, and the choice of the node that computes each. */
public final class Arithmetic {
  public enum Operator {
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    REMAINDER;

    /** See {@link Expr#signInSum}. */
    int signOf(int operand) {
      return this == ADD ? 1 : this != SUBTRACT ? 0 : operand == 0 ? 1 : -1;
    }

    /** Its name in {@link Unboxed}. */
    String method() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private Arithmetic() {}

  public static Expr of(Operator operator, Application call) {
    call.expect(2, 2);
    if (isTemporal(call.kind(0)) || isTemporal(call.kind(1))) {
      return TemporalArithmetic.of(operator, call);
    }
    DataType left = call.type(0);
    DataType right = call.type(1);
    DataType common = Types.common(left, right);
    DataType type =
        switch (common.kind()) {
          case DECIMAL -> decimalType(operator, asDecimal(left), asDecimal(right));
          case DECFLOAT ->
              DataType.decfloat(
                  operator == Operator.MULTIPLY
                      ? digits(left) + digits(right)
                      : Math.max(digits(left), digits(right)) + 1);
          case ENUM -> DataType.INTEGER;
          default -> common;
        };
    if (type.kind().isNumeric()) {
      return Folding.untyped(node(operator, type, call));
    } else if (left.kind() == TypeKind.NULL || right.kind() == TypeKind.NULL) {
      return call.alwaysNull(type);
    }
    throw undefined(call);
  }

  /** The remainder has the divisor's type. */
  public static Expr remainder(Application call) {
    DataType common = Application.commonType(call.expect(2, 2).operands());
    if (common.kind() == TypeKind.NULL) {
      return call.alwaysNull(DataType.BIGINT);
    } else if (!common.kind().isNumeric()) {
      throw call.wrongType(call.kind(0).isNumeric() ? 1 : 0);
    }
    DataType type = call.kind(1).isNumeric() ? call.type(1) : common;
    Expr remainder = node(Operator.REMAINDER, common, call);
    return type.equals(common) ? remainder : new Coercion(Folding.of(remainder), type);
  }

  public static Expr negate(Application call) {
    Expr operand = call.only();
    DataType type = operand.type();
    if (type.kind() == TypeKind.ENUM) {
      return negate(call.with(Casts.coerce(operand, DataType.INTEGER)));
    } else if (type.kind() == TypeKind.BOOLEAN) {
      return call.another("NOT", operand);
    } else if (!type.kind().isNumeric()
        && type.kind() != TypeKind.INTERVAL
        && type.kind() != TypeKind.NULL) {
      throw undefined(call);
    }
    return Folding.untyped(new Negation(operand));
  }

  private static boolean isTemporal(TypeKind kind) {
    return kind.isDateTime() || kind == TypeKind.INTERVAL;
  }

  private static Expr node(Operator operator, DataType type, Application call) {
    Expr left = Coercion.toValuesOf(type, call.operand(0));
    Expr right = Coercion.toValuesOf(type, call.operand(1));
    if (type.kind().isInteger()) {
      return new IntegerArithmetic(operator, type, left, right);
    }
    return type.kind().isDecimal()
        ? new DecimalArithmetic(operator, type, left, right)
        : new FloatArithmetic(operator, type, left, right);
  }

  private static DataType decimalType(Operator operator, DataType left, DataType right) {
    int leftWhole = left.precision() - left.scale();
    if (operator == Operator.MULTIPLY) {
      return DataType.decimal(
          (long) left.precision() + right.precision(), (long) left.scale() + right.scale());
    } else if (operator == Operator.DIVIDE) {
      long scale =
          Math.max(
              0,
              Math.min(
                  left.scale() - right.scale() + 2L * right.precision(), Limits.DECIMAL_DIGITS));
      long precision = scale + leftWhole + right.scale();
      long excess = Math.max(0, Math.min(precision - Limits.DECIMAL_DIGITS, scale));
      return DataType.decimal(precision - excess, scale - excess);
    }
    int scale = Math.max(left.scale(), right.scale());
    return DataType.decimal(
        1L + scale + Math.max(leftWhole, right.precision() - right.scale()), scale);
  }

  private static DataType asDecimal(DataType type) {
    return type.kind().isNumeric()
        ? DataType.decimal(type.decimalPrecision(), type.scale())
        : DataType.ANY_DECIMAL;
  }

  private static long digits(DataType type) {
    return asDecimal(type).precision();
  }

  static DbException undefined(Application call) {
    String types =
        call.size() == 1 ? call.type(0).toString() : call.type(0) + " and " + call.type(1);
    return SqlState.WRONG_OPERAND_TYPE.error(
        "Operator " + call.name() + " is not defined for " + types);
  }

  static DbException divisionByZero(Object dividend) {
    return SqlState.DIVISION_BY_ZERO.error(
        "Division of " + Literals.excerpt(dividend.toString()) + " by zero");
  }
}
