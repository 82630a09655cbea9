package io.dgcc.storage.type;

import io.dgcc.storage.error.Limits;
import org.jspecify.annotations.Nullable;

/** The name and the sizes with which a number or a large object was declared. */
public record Declaration(String name, @Nullable Long precision, @Nullable Integer scale) {
  /** The shortest way to declare such a type. */
  static Declaration plainest(DataType type) {
    boolean sized =
        type.kind().isDecimal()
            ? type.precision() < Limits.DECIMAL_DIGITS || type.scale() > 0
            : !type.kind().isNumeric() && type.precision() < Integer.MAX_VALUE;
    return new Declaration(
        type.typeName(),
        sized ? Long.valueOf(Math.max(type.precision(), 1)) : null,
        type.scale() > 0 ? type.scale() : null);
  }

  @Override
  public String toString() {
    return precision == null
        ? name
        : name + "(" + precision + (scale == null ? "" : ", " + scale) + ")";
  }
}
