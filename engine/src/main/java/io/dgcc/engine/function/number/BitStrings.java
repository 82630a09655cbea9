package io.dgcc.engine.function.number;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import java.math.BigInteger;

/** The bit functions of binary values. A shorter operand is padded with zeros at its end. */
final class BitStrings {
  private BitStrings() {}

  static boolean isOne(TypeKind kind) {
    return kind == TypeKind.BINARY || kind == TypeKind.VARBINARY;
  }

  static Expr build(BitFunction function, Application call) {
    for (int i = 0; function.isOfTwo() && i < 2; i++) {
      if (!isOne(call.kind(i)) && call.kind(i) != TypeKind.NULL) {
        throw call.wrongType(i);
      }
    }
    DataType type = function.isOfTwo() ? resultType(call.type(0), call.type(1)) : call.type(0);
    return switch (function) {
      case BITGET ->
          call.strict(
              DataType.BOOLEAN,
              a ->
                  a.bigint(1) >= 0
                      && (at(a.bytes(0), a.bigint(1) / Byte.SIZE) >> (a.bigint(1) % Byte.SIZE) & 1)
                          != 0);
      case BITCOUNT ->
          call.strict(DataType.BIGINT, a -> (long) new BigInteger(1, a.bytes(0)).bitCount());
      case LSHIFT, ULSHIFT, ROTATELEFT ->
          call.strict(
              type, a -> moved(a.bytes(0), a.bigint(1), 1, function == BitFunction.ROTATELEFT));
      case RSHIFT, URSHIFT, ROTATERIGHT ->
          call.strict(
              type, a -> moved(a.bytes(0), a.bigint(1), -1, function == BitFunction.ROTATERIGHT));
      default ->
          call.strict(
              type, a -> combined(function, a.bytes(0), a.has(1) ? a.bytes(1) : new byte[0], type));
    };
  }

  /** A fixed length prevails. */
  private static DataType resultType(DataType a, DataType b) {
    boolean aFixed = a.kind() == TypeKind.BINARY;
    return aFixed == (b.kind() == TypeKind.BINARY) ? Types.common(a, b) : aFixed ? a : b;
  }

  private static byte[] combined(BitFunction function, byte[] left, byte[] right, DataType type) {
    byte[] result = new byte[Math.min(Math.max(left.length, right.length), type.precision())];
    for (int i = 0; i < result.length; i++) {
      result[i] = (byte) function.compute(at(left, i), at(right, i), Byte.SIZE);
    }
    return result;
  }

  /** The bits moved to the left, or with a direction of -1 to the right. */
  private static byte[] moved(byte[] bytes, long distance, int direction, boolean around) {
    long bits = (long) bytes.length * Byte.SIZE;
    long left =
        direction
            * (around && bits > 0 ? distance % bits : Math.max(-bits, Math.min(distance, bits)));
    byte[] result = new byte[bytes.length];
    for (int i = 0; i < result.length; i++) {
      long high = i + Math.floorDiv(left, Byte.SIZE);
      int pair =
          around
              ? at(bytes, Math.floorMod(high, bytes.length)) << Byte.SIZE
                  | at(bytes, Math.floorMod(high + 1, bytes.length))
              : at(bytes, high) << Byte.SIZE | at(bytes, high + 1);
      result[i] = (byte) (pair >> (Byte.SIZE - Math.floorMod(left, Byte.SIZE)));
    }
    return result;
  }

  private static int at(byte[] bytes, long index) {
    return index >= 0 && index < bytes.length ? bytes[(int) index] & 0xFF : 0;
  }
}
