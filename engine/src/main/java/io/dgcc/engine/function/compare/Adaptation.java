package io.dgcc.engine.function.compare;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Untyped;
import io.dgcc.engine.function.apply.Application;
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

  /** A value and an array whose elements it is compared with. */
  public static Application ofElements(Application call) {
    return call.with(call.operand(0), Untyped.in(DataType.arrayOf(call.type(0)), call.operand(1)));
  }
}
