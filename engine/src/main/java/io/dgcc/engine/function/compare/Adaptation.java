package io.dgcc.engine.function.compare;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Untyped;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;

/** Brings together operands that the types alone would not compare. */
public final class Adaptation {
  private Adaptation() {}

  /** Operands that are compared with one another. */
  public static Application of(Application call) {
    for (Expr operand : call.operands()) {
      TypeKind kind = operand.type().kind();
      if (kind == TypeKind.ARRAY || kind == TypeKind.JSON || kind.isBinary()) {
        return call.with(
            call.operands().stream()
                .map(other -> Untyped.in(operand.type(), other))
                .toArray(Expr[]::new));
      }
    }
    return call;
  }

  /** The sides of a comparison. In MySQL's mode a truth value may equal a number. */
  public static Application of(Application call, Comparison.Operator operator) {
    boolean equality = operator.holds(-1) == operator.holds(1);
    for (int side = 0;
        side < 2 && equality && (call.inMySqlMode() || call.inLegacyMode());
        side++) {
      if (call.kind(side) == TypeKind.BOOLEAN && call.kind(1 - side).isNumeric()) {
        return call.with(
            Casts.coerce(call.operand(side), DataType.INTEGER), call.operand(1 - side));
      }
    }
    return of(call);
  }

  /** A value and an array whose elements it is compared with. */
  public static Application ofElements(Application call) {
    return call.with(call.operand(0), Untyped.in(DataType.arrayOf(call.type(0)), call.operand(1)));
  }
}
