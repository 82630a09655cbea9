package io.dgcc.engine.function.compare;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import org.jspecify.annotations.Nullable;

/** A comparison of a value with ANY or ALL of the elements of an array. */
public final class Quantified extends Expr {
  private final Comparison.Operator operator;
  private final boolean all;
  private final Expr value;
  private final Expr array;
  private final Comparer comparer;

  private Quantified(
      Comparison.Operator operator, boolean all, Expr value, Expr array, DataType type) {
    super(DataType.BOOLEAN, value, array);
    this.operator = operator;
    this.all = all;
    this.value = value;
    this.array = array;
    comparer = new Comparer(type);
  }

  public static Expr of(Comparison.Operator operator, boolean all, Expr value, Expr array) {
    DataType given = array.type();
    DataType element = given.kind() == TypeKind.ARRAY ? given.elementType() : given;
    DataType type =
        Variable.isMarker(array)
            ? Types.comparisonWithArgument(value.type(), element)
            : Casts.comparedAs(value, element);
    return new Quantified(
        operator,
        all,
        Coercion.toValuesOf(type, value),
        Coercion.toValuesOf(DataType.arrayOf(type), array),
        type);
  }

  public Comparison.Operator operator() {
    return operator;
  }

  /** Whether it is ALL, and not ANY. */
  public boolean all() {
    return all;
  }

  public Expr value() {
    return value;
  }

  public Expr array() {
    return array;
  }

  /** The type whose order decides. */
  public DataType comparedAs() {
    return comparer.type();
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    Object subject = value.eval(frame);
    if (!(array.eval(frame) instanceof Object[] elements)) {
      return null;
    }
    boolean unknown = false;
    for (Object element : elements) {
      Boolean truth = comparer.apply(operator, subject, element);
      if (truth == null) {
        unknown = true;
      } else if (truth != all) {
        return truth;
      }
    }
    return unknown ? null : all;
  }
}
