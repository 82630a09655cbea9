package io.dgcc.engine.function.convert;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Untyped;
import io.dgcc.engine.expr.Variable;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Types;

/** Builds the conversions. */
public final class Casts {
  private Casts() {}

  /** The type that an operand and a value of another type are converted to, to be compared. */
  public static DataType comparedAs(Expr operand, DataType other) {
    return Variable.isMarker(operand)
        ? Types.comparisonWithArgument(other, operand.type())
        : Types.comparison(operand.type(), other);
  }

  /** SQL's CAST. */
  public static Expr cast(Expr value, DataType type) {
    return Conversion.folded(new Cast(Conversion.source(Untyped.in(type, value), type), type));
  }

  /** The value as a column or variable stores it; the expression itself if nothing can change. */
  public static Expr assign(Expr value, DataType type, String targetName) {
    return Assignment.of(Untyped.in(type, value), type, targetName);
  }

  /** The implicit conversion to a type, which neither rounds to its scale nor checks its length. */
  public static Expr coerce(Expr value, DataType type) {
    return value.type().equals(type)
        ? value
        : Conversion.folded(new Coercion(Conversion.source(Untyped.in(type, value), type), type));
  }

  /**
   * The value as a choice among values, such as CASE or MAX, returns it: a CHAR without padding.
   */
  public static Expr result(Expr value) {
    return Coercion.toResult(value.type(), value);
  }

  /** The value as a truth value. */
  public static Expr condition(Expr value) {
    return coerce(value, DataType.BOOLEAN);
  }
}
