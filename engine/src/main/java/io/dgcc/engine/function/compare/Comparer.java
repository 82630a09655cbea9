package io.dgcc.engine.function.compare;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.ConstantVector;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.Vector;
import io.dgcc.engine.vector.VectorOrder;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.type.RowValue;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Compares values of one type under SQL's rules for null. */
public final class Comparer {
  private final DataType type;
  private final Comparator<Object> order;
  private final boolean plainText;

  /** The comparer of each element of an array, or field of a row. */
  private final @Nullable IntFunction<Comparer> parts;

  public Comparer(DataType type) {
    this.type = type;
    order = Ordering.of(type);
    plainText = type.kind() == TypeKind.VARCHAR;
    parts = type.kind().hasParts() ? ofParts(type) : null;
  }

  private static IntFunction<Comparer> ofParts(DataType type) {
    if (type.kind() == TypeKind.ROW) {
      return type.fields().stream().map(Comparer::new).toList()::get;
    }
    Comparer elements = new Comparer(type.elementType());
    return place -> elements;
  }

  /** The type in which two operands are compared. */
  public static DataType typeFor(Expr a, Expr b) {
    DataType type =
        Variable.isMarker(b) ? Casts.comparedAs(b, a.type()) : Casts.comparedAs(a, b.type());
    if (type.kind() != TypeKind.DECFLOAT) {
      return type;
    }
    return isExactIn(a.type(), b) ? a.type() : isExactIn(b.type(), a) ? b.type() : type;
  }

  /** Whether the operand is a constant that a floating-point type gives back unchanged. */
  private static boolean isExactIn(DataType type, Expr operand) {
    if (!type.kind().isApproximate()
        || !operand.type().kind().isNumeric()
        || !(operand instanceof Constant)) {
      return false;
    }
    Expr returned = Casts.coerce(Casts.coerce(operand, type), DataType.DECFLOAT);
    return returned instanceof Constant after
        && Casts.coerce(operand, DataType.DECFLOAT) instanceof Constant before
        && Objects.equals(before.value(), after.value());
  }

  /** One comparer that does for the first operand and each other one, if there is such a one. */
  static @Nullable Comparer shared(List<Expr> operands) {
    DataType shared = DataType.NULL;
    for (Expr other : operands.subList(1, operands.size())) {
      DataType type =
          other.type().kind() == TypeKind.NULL ? shared : typeFor(operands.get(0), other);
      if (shared.kind() != TypeKind.NULL
          && type.kind() != shared.kind()
          && !(isExact(type) && isExact(shared))) {
        return null;
      }
      shared = Types.common(shared, type);
    }
    return new Comparer(shared.kind() == TypeKind.NULL ? operands.get(0).type() : shared);
  }

  private static boolean isExact(DataType type) {
    return type.kind().isInteger() || type.kind() == TypeKind.DECIMAL;
  }

  public DataType type() {
    return type;
  }

  /** The order of two values; inside an array or a row, null comes first. */
  int compare(Object a, Object b) {
    if (a instanceof Long number) {
      return Long.compare(number, (Long) b);
    } else if (a instanceof BigDecimal number) {
      return number.compareTo((BigDecimal) b);
    }
    return plainText ? ((String) a).compareTo((String) b) : order.compare(a, b);
  }

  /** Whether the comparison is true, false or, as null, unknown. */
  public @Nullable Boolean apply(
      Comparison.Operator operator, @Nullable Object a, @Nullable Object b) {
    if (a == null || b == null) {
      return operator.acceptsNull() ? operator.holds(a == null && b == null ? 0 : 1) : null;
    } else if (parts != null && !operator.acceptsNull()) {
      return applyToParts(parts, operator, partsOf(a), partsOf(b));
    }
    return operator.holds(compare(a, b));
  }

  public boolean isTrue(Comparison.Operator operator, @Nullable Object a, @Nullable Object b) {
    if (a != null && b != null && parts == null) {
      return operator.holds(compare(a, b));
    }
    return Boolean.TRUE.equals(apply(operator, a, b));
  }

  /** {@link #apply}, for each row. */
  long[] applyAll(Comparison.Operator operator, Vector a, Vector b) {
    if (parts != null) {
      return BoxedVector.of(a.size(), row -> apply(operator, a.get(row), b.get(row))).truths();
    }
    long[] truths = VectorOrder.compare(a, b, type, operator.outcomes);
    for (int row = 0; operator.acceptsNull() && row < truths.length; row++) {
      if (truths[row] == LongVector.NULL) {
        truths[row] = operator.holds(a.isNull(row) && b.isNull(row) ? 0 : 1) ? 1 : 0;
      }
    }
    return truths;
  }

  /** The rows for which {@link #isTrue}. */
  int[] select(Comparison.Operator operator, Vector a, Vector b) {
    if (parts != null || operator.acceptsNull()) {
      return Picks.withTruth(applyAll(operator, a, b), a.size(), 1);
    }
    return a instanceof ConstantVector
        ? VectorOrder.select(b, a, type, operator.mirrored().outcomes)
        : VectorOrder.select(a, b, type, operator.outcomes);
  }

  /** Code for {@link #isTrue}. */
  Term compile(Code code, Comparison.Operator operator, Value a, Value b) {
    if (!operator.acceptsNull() && type.kind().isInteger()) {
      return code.call(
          Unboxed.class,
          "compare",
          code.as(Value.INTEGER, a),
          code.as(Value.INTEGER, b),
          operator.outcomes);
    } else if (!operator.acceptsNull() && a.isDecimal() && b.isDecimal()) {
      int scale = Math.max(a.scale(), b.scale());
      return code.call(
          Unboxed.class,
          "compare",
          code.rescale(a, scale),
          code.rescale(b, scale),
          operator.outcomes);
    }
    BiPredicate<@Nullable Object, @Nullable Object> test = (x, y) -> isTrue(operator, x, y);
    return code.call(BiPredicate.class, "test", test, code.box(a), code.box(b));
  }

  private static @Nullable Object[] partsOf(Object value) {
    return value instanceof RowValue row ? row.fields() : (Object[]) value;
  }

  private static @Nullable Boolean applyToParts(
      IntFunction<Comparer> parts,
      Comparison.Operator operator,
      @Nullable Object[] a,
      @Nullable Object[] b) {
    boolean equality =
        operator == Comparison.Operator.EQUAL || operator == Comparison.Operator.NOT_EQUAL;
    if (equality && a.length != b.length) {
      return operator.holds(1);
    }
    boolean unknown = false;
    for (int i = 0; i < Math.min(a.length, b.length); i++) {
      Boolean same = parts.apply(i).apply(Comparison.Operator.EQUAL, a[i], b[i]);
      if (same == null && equality) {
        unknown = true;
      } else if (same == null || !same) {
        return parts.apply(i).apply(operator, a[i], b[i]);
      }
    }
    return unknown ? null : operator.holds(a.length - b.length);
  }
}
