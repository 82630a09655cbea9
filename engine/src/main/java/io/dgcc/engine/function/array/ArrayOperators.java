package io.dgcc.engine.function.array;

import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.engine.function.json.JsonOperators;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Making an array, and reading and replacing its elements. */
public final class ArrayOperators {
  private ArrayOperators() {}

  public static Expr construct(Application call) {
    DataType element = Application.commonType(call.operands());
    DataType type = DataType.arrayOf(element, Conversions.checkCardinality(call.size()));
    return new Application(
            call.name(), call.operands().stream().map(value -> asElement(value, element)).toList())
        .lenient(
            type,
            a -> {
              @Nullable Object[] elements = new Object[a.size()];
              for (int i = 0; i < elements.length; i++) {
                elements[i] = a.nullable(i);
              }
              return elements;
            });
  }

  /** Decimal elements all get one scale. */
  private static Expr asElement(Expr value, DataType element) {
    return hasScale(element) ? Casts.cast(value, element) : Coercion.toValuesOf(element, value);
  }

  private static boolean hasScale(DataType type) {
    return type.kind() == TypeKind.DECIMAL && type.precision() < Limits.DECIMAL_DIGITS;
  }

  /** The element type of an operand that must be an array or NULL. */
  static DataType elementType(Application call, int index) {
    return switch (call.kind(index)) {
      case ARRAY -> call.type(index).elementType();
      case NULL -> DataType.NULL;
      default -> throw call.wrongType(index);
    };
  }

  public static Expr item(Application call) {
    if (call.kind(0) == TypeKind.JSON) {
      return JsonOperators.element(call);
    }
    return new Item(
        elementType(call, 0),
        call.operand(0),
        Coercion.toValuesOf(DataType.INTEGER, call.operand(1)));
  }

  /** An index past the end lengthens the array with nulls, up to the most that its type allows. */
  public static Expr withItem(Application call) {
    DataType type = call.type(0);
    Expr element = Casts.assign(call.operand(2), elementType(call, 0), "an element of " + type);
    return call.with(call.operand(0), call.operand(1), element)
        .lenient(
            type,
            a -> {
              if (!a.has(0)) {
                throw SqlState.NULL_ARRAY_TARGET.error(
                    "Cannot set an element of an array that is null");
              } else if (!a.has(1)) {
                throw SqlState.ARRAY_INDEX_OUT_OF_RANGE.error(
                    "Cannot set an element of an array at a null index");
              }
              int place = place(a.bigint(1), Math.min(type.precision(), Limits.ARRAY_ELEMENTS));
              @Nullable Object[] elements =
                  Arrays.copyOf(a.array(0), Math.max(a.array(0).length, place + 1), Object[].class);
              elements[place] = a.nullable(2);
              return elements;
            });
  }

  private static int place(long index, int length) {
    if (index < 1 || index > length) {
      throw SqlState.ARRAY_INDEX_OUT_OF_RANGE.error(
          "Array index " + index + " is outside 1 to " + length);
    }
    return (int) index - 1;
  }

  private static final class Item extends Expr {
    private final Expr array;
    private final Expr index;

    Item(DataType type, Expr array, Expr index) {
      super(type, array, index);
      this.array = array;
      this.index = index;
    }

    @Override
    public @Nullable Object eval(Frame frame) {
      Object[] elements = (Object[]) array.eval(frame);
      Long position = (Long) index.eval(frame);
      return elements == null || position == null
          ? null
          : elements[place(position, elements.length)];
    }

    @Override
    public Value compile(Code code) {
      return Value.boxed(
          code.call(Unboxed.class, "item", code.box(array.compile(code)), code.integer(index)));
    }
  }
}
