package io.dgcc.engine.function.array;

import com.google.common.primitives.Ints;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.engine.function.compare.Comparer;
import io.dgcc.engine.function.compare.Comparison;
import io.dgcc.engine.function.json.JsonOperators;
import io.dgcc.engine.function.text.Concatenation;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import java.security.Signature;
import java.util.Arrays;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** The functions on arrays. */
public enum ArrayFunction implements Builtin {
  CARDINALITY(1, 1, "ARRAY_LENGTH"),
  ARRAY_MAX_CARDINALITY(1, 1, "MAX_CARDINALITY"),
  ARRAY_GET(2, 2),
  ARRAY_CONTAINS(2, 2),
  ARRAY_CAT(2, 2, "ARRAY_APPEND"),
  ARRAY_SLICE(3, 3),
  TRIM_ARRAY(2, 2),
  POSITION_ARRAY(2, 2),
  SORT_ARRAY(1, 1);

  private final Signature signature;

  ArrayFunction(int least, int most, String... aliases) {
    signature = new Signature(least, most, aliases);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    if (call.kind(0) == TypeKind.JSON && (this == CARDINALITY || this == ARRAY_GET)) {
      return this == CARDINALITY ? JsonOperators.cardinality(call) : JsonOperators.element(call);
    }
    DataType element = ArrayOperators.elementType(call, this == POSITION_ARRAY ? 1 : 0);
    DataType type = call.type(0);
    return switch (this) {
      case CARDINALITY -> new Cardinality(call.operand(0));
      case ARRAY_MAX_CARDINALITY -> call.lenient(DataType.INTEGER, a -> mostElements(call));
      case ARRAY_GET -> ArrayOperators.item(call);
      case ARRAY_CONTAINS -> contains(call, new Comparer(Types.comparison(element, call.type(1))));
      case ARRAY_CAT -> Concatenation.of(call);
      case ARRAY_SLICE ->
          call.strict(
              type, call.inPostgresMode() ? ArrayFunction::sliceWithin : ArrayFunction::slice);
      case TRIM_ARRAY -> call.lenient(type, ArrayFunction::trim);
      case POSITION_ARRAY -> position(call, new Comparer(Types.comparison(element, call.type(0))));
      case SORT_ARRAY ->
          call.strict(
              type,
              a ->
                  Arrays.stream(a.array(0))
                      .sorted(Comparator.nullsFirst(Ordering.of(element)))
                      .toArray());
    };
  }

  /** A bare NULL fails only when it is evaluated, since stored SQL may hold one. */
  private static long mostElements(Application call) {
    if (call.kind(0) == TypeKind.NULL && !call.replaysV1()) {
      throw call.wrongType(0);
    }
    return call.type(0).precision();
  }

  private static Expr contains(Application call, Comparer comparer) {
    return call.lenient(DataType.BOOLEAN, a -> a.has(0) ? find(a, 0, 1, comparer) > 0 : null);
  }

  private static Expr position(Application call, Comparer comparer) {
    return call.strict(DataType.INTEGER, a -> find(a, 1, 0, comparer));
  }

  /** The place of the first element that is not distinct from the wanted argument, or 0. */
  private static long find(Operands a, int arrayIndex, int wantedIndex, Comparer comparer) {
    Object[] elements = (Object[]) a.as(arrayIndex, DataType.arrayOf(comparer.type()));
    Object wanted = a.has(wantedIndex) ? a.as(wantedIndex, comparer.type()) : null;
    for (int i = 0; i < elements.length; i++) {
      if (comparer.isTrue(Comparison.Operator.NOT_DISTINCT, elements[i], wanted)) {
        return i + 1L;
      }
    }
    return 0;
  }

  private static @Nullable Object slice(Operands a) {
    int first = a.integer(1);
    int last = a.integer(2);
    return first < 1 || first - 1 > last || last > a.array(0).length
        ? null
        : Arrays.copyOfRange(a.array(0), first - 1, last);
  }

  /** The part of a slice that the array has. */
  private static Object sliceWithin(Operands a) {
    int from = Ints.constrainToRange(a.integer(1), 1, a.array(0).length + 1) - 1;
    return Arrays.copyOfRange(
        a.array(0), from, Ints.constrainToRange(a.integer(2), from, a.array(0).length));
  }

  private static @Nullable Object trim(Operands a) {
    if (!a.has(1)) {
      return null;
    }
    int count = a.integer(1);
    if (count < 0 || (a.has(0) && count > a.array(0).length)) {
      throw SqlState.ARRAY_INDEX_OUT_OF_RANGE.error(
          "TRIM_ARRAY cannot remove " + count + " elements from this array");
    }
    return a.has(0) ? Arrays.copyOf(a.array(0), a.array(0).length - count) : null;
  }

  private static final class Cardinality extends Expr {
    private final Expr array;

    Cardinality(Expr array) {
      super(DataType.INTEGER, array);
      this.array = array;
    }

    @Override
    public @Nullable Object eval(Frame frame) {
      return array.eval(frame) instanceof Object[] elements
          ? (Object) (long) elements.length
          : null;
    }

    @Override
    public Value compile(Code code) {
      return Value.integer(code.call(Unboxed.class, "cardinality", code.box(array.compile(code))));
    }
  }
}
