package io.dgcc.engine.function;

import io.dgcc.engine.expr.Expr;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compares values of one type under SQL's rules for null. */
final class Comparer {
  private final DataType type;
  private final Comparator<Object> order;
  private final boolean plainText;
  private final @Nullable Comparer elements;

  Comparer(DataType type) {
    this.type = type;
    order = Ordering.of(type);
    plainText = type.kind() == TypeKind.VARCHAR;
    elements = type.kind() == TypeKind.ARRAY ? new Comparer(type.elementType()) : null;
  }

  /** The comparer for the type in which all these values meet. */
  static Comparer of(List<Expr> values) {
    DataType first = values.get(0).type();
    DataType type = first;
    for (Expr value : values.subList(1, values.size())) {
      type = Types.comparison(type, value.type());
    }
    return new Comparer(type);
  }

  DataType type() {
    return type;
  }

  /** The order of two values; inside an array, null comes first. */
  int compare(Object a, Object b) {
    if (a instanceof Long number) {
      return Long.compare(number, (Long) b);
    } else if (a instanceof BigDecimal number) {
      return number.compareTo((BigDecimal) b);
    }
    return plainText ? ((String) a).compareTo((String) b) : order.compare(a, b);
  }

  /** Whether the comparison is true, false or, as null, unknown. */
  @Nullable Boolean apply(Comparison.Operator operator, @Nullable Object a, @Nullable Object b) {
    if (a == null || b == null) {
      return operator.acceptsNull() ? operator.holds(a == null && b == null ? 0 : 1) : null;
    } else if (elements != null && !operator.acceptsNull()) {
      return applyToArrays(elements, operator, (Object[]) a, (Object[]) b);
    }
    return operator.holds(compare(a, b));
  }

  boolean isTrue(Comparison.Operator operator, @Nullable Object a, @Nullable Object b) {
    if (a != null && b != null && elements == null) {
      return operator.holds(compare(a, b));
    }
    return Boolean.TRUE.equals(apply(operator, a, b));
  }

  private static @Nullable Boolean applyToArrays(
      Comparer elements, Comparison.Operator operator, Object[] a, Object[] b) {
    boolean equality =
        operator == Comparison.Operator.EQUAL || operator == Comparison.Operator.NOT_EQUAL;
    if (equality && a.length != b.length) {
      return operator.holds(1);
    }
    boolean unknown = false;
    for (int i = 0; i < Math.min(a.length, b.length); i++) {
      Boolean same = elements.apply(Comparison.Operator.EQUAL, a[i], b[i]);
      if (same == null && equality) {
        unknown = true;
      } else if (same == null || !same) {
        return elements.apply(operator, a[i], b[i]);
      }
    }
    return unknown ? null : operator.holds(a.length - b.length);
  }
}
