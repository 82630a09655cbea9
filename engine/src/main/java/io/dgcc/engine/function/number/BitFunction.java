package io.dgcc.engine.function.number;

import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import java.security.Signature;
import java.util.List;

/**
 * The functions on the bits of integers and of binary values, each within the width of its type.
 */
public enum BitFunction implements Builtin {
  BITAND(2, 2),
  BITOR(2, 2),
  BITXOR(2, 2),
  BITNAND(2, 2),
  BITNOR(2, 2),
  BITXNOR(2, 2),
  BITANDNOT(2, 2),
  BITNOT(1, 1),
  BITGET(2, 2),
  BITCOUNT(1, 1),
  LSHIFT(2, 2),
  RSHIFT(2, 2),
  ULSHIFT(2, 2),
  URSHIFT(2, 2),
  ROTATELEFT(2, 2),
  ROTATERIGHT(2, 2);

  private final Signature signature;

  BitFunction(int least, int most, String... aliases) {
    signature = new Signature(least, most, aliases);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    if (BitStrings.isOne(call.kind(0)) || (isOfTwo() && BitStrings.isOne(call.kind(1)))) {
      return BitStrings.build(this, call);
    }
    DataType type = isOfTwo() ? Types.common(bits(call, 0), bits(call, 1)) : bits(call, 0);
    int width = type.precision();
    return switch (this) {
      case BITGET ->
          call.strict(
              DataType.BOOLEAN,
              a ->
                  a.bigint(1) >= 0
                      && (shiftRight(unsigned(a.bigint(0), width), a.bigint(1)) & 1) != 0);
      case BITCOUNT ->
          call.strict(DataType.BIGINT, a -> (long) Long.bitCount(unsigned(a.bigint(0), width)));
      default ->
          call.strict(
              type,
              a -> signed(compute(a.bigint(0), a.has(1) ? a.bigint(1) : 0, width), width),
              this == BITAND ? BitFunction::compileAnd : null);
    };
  }

  /** Whether it combines the bits of two values. */
  boolean isOfTwo() {
    return switch (this) {
      case BITAND, BITOR, BITXOR, BITNAND, BITNOR, BITXNOR, BITANDNOT -> true;
      default -> false;
    };
  }

  private static Value compileAnd(Code code, List<Value> operands) {
    return Value.integer(
        code.call(
            Unboxed.class,
            "and",
            code.as(Value.INTEGER, operands.get(0)),
            code.as(Value.INTEGER, operands.get(1))));
  }

  private static DataType bits(Application call, int index) {
    TypeKind kind = call.kind(index);
    if (!kind.isInteger() && kind != TypeKind.NULL) {
      throw call.wrongType(index);
    }
    return call.type(index);
  }

  long compute(long a, long b, int width) {
    long opposite = b == Long.MIN_VALUE ? Long.MAX_VALUE : -b;
    return switch (this) {
      case BITAND -> a & b;
      case BITOR -> a | b;
      case BITXOR -> a ^ b;
      case BITNAND -> ~(a & b);
      case BITNOR -> ~(a | b);
      case BITXNOR -> ~(a ^ b);
      case BITANDNOT -> a & ~b;
      case LSHIFT ->
          opposite < 0 ? shiftRight(a, opposite) : a >> Math.min(opposite, Long.SIZE - 1);
      case RSHIFT -> b < 0 ? shiftRight(a, b) : a >> Math.min(b, Long.SIZE - 1);
      case ULSHIFT -> shiftRight(unsigned(a, width), opposite);
      case URSHIFT -> shiftRight(unsigned(a, width), b);
      case ROTATELEFT -> rotateRight(unsigned(a, width), -b & (width - 1), width);
      case ROTATERIGHT -> rotateRight(unsigned(a, width), b & (width - 1), width);
      default -> ~a;
    };
  }

  /** Shifts zeros in; a negative distance shifts left. */
  private static long shiftRight(long bits, long distance) {
    if (distance <= -Long.SIZE || distance >= Long.SIZE) {
      return 0;
    }
    return distance < 0 ? bits << -distance : bits >>> distance;
  }

  private static long rotateRight(long bits, long distance, int width) {
    return shiftRight(bits, distance) | shiftRight(bits, distance - width);
  }

  private static long unsigned(long bits, int width) {
    return (bits << (Long.SIZE - width)) >>> (Long.SIZE - width);
  }

  private static long signed(long bits, int width) {
    return (bits << (Long.SIZE - width)) >> (Long.SIZE - width);
  }
}
