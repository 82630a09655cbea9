package io.dgcc.engine.function.apply;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.time.ZoneOffset;

/**
 * Computes nodes over constant numbers and truth values in advance. That can be seen in results: as
 * in H2, a folded decimal has the precision of its value, which sets the scale of a quotient.
 */
public final class Folding {
  private Folding() {}

  /** The node's value as a constant, or else the node. */
  public static Expr of(Expr node) {
    if (node.operands().isEmpty() || node.dependency() != Expr.Dependency.NONE || !isPlain(node)) {
      return node;
    }
    for (Expr operand : node.operands()) {
      if (!(operand instanceof Constant) || !isPlain(operand)) {
        return node;
      }
    }
    try {
      Object value = node.eval(Frame.detached(0, ZoneOffset.UTC, 0));
      if (value instanceof BigDecimal number) {
        boolean floating = node.type().kind() == TypeKind.DECFLOAT;
        return new Constant(
            floating ? DataType.decfloat(number.precision()) : DataType.ofValue(number), number);
      }
      return new Constant(node.type(), value);
    } catch (DbException raisedOnlyIfEvaluated) {
      return node;
    }
  }

  /** As {@link #of}, for arithmetic, where a null loses its type. */
  public static Expr untyped(Expr node) {
    Expr folded = of(node);
    return folded instanceof Constant constant && constant.value() == null
        ? new Constant(DataType.NULL, null)
        : folded;
  }

  /** Whether values of its type have nothing to do with the clock or the time zone. */
  private static boolean isPlain(Expr expr) {
    TypeKind kind = expr.type().kind();
    return kind.isNumeric() || kind == TypeKind.BOOLEAN || kind == TypeKind.NULL;
  }
}
