package io.dgcc.engine.expr;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;

/**
 * An SQL value in generated code.
 *
 * @param scale {@link #BOXED} if the term is the object that the interpreter would give; {@link
 *     #INTEGER}; or the scale of a decimal. The last two are longs of {@link Unboxed}
 */
public record Value(Term term, int scale) {
  public static final int BOXED = -2;
  public static final int INTEGER = -1;

  /** With more digits after the point, everyday amounts would not fit a long. */
  private static final int FINEST_WIDE_SCALE = 6;

  /** How the stored values of a type are held. A computed decimal may have another scale. */
  public static int scaleOf(DataType type) {
    if (type.kind().isInteger()) {
      return INTEGER;
    }
    boolean fits =
        Math.max(type.precision(), type.scale()) <= Unboxed.MOST_DIGITS
            || type.scale() <= FINEST_WIDE_SCALE;
    return type.kind() == TypeKind.DECIMAL && fits ? type.scale() : BOXED;
  }

  public static Value boxed(Term term) {
    return new Value(term, BOXED);
  }

  public static Value integer(Term term) {
    return new Value(term, INTEGER);
  }

  public boolean isDecimal() {
    return scale >= 0;
  }

  static Class<?> classOf(int scale) {
    return scale == BOXED ? Object.class : long.class;
  }
}
