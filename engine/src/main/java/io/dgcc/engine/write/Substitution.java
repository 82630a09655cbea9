package io.dgcc.engine.write;

import com.google.common.graph.Traverser;
import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Variable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An expression with others in place of its variables, so that a conflict key can be worked out
 * before they are set.
 */
public final class Substitution extends Expr {
  private final Expr inner;
  private final int[] places;

  private Substitution(Expr inner, Map<Integer, Expr> byPlace) {
    super(inner.type(), List.copyOf(byPlace.values()));
    this.inner = inner;
    this.places = Ints.toArray(byPlace.keySet());
  }

  /**
   * The expression with each variable replaced, or null if it needs data or a variable has no
   * replacement.
   */
  public static @Nullable Expr of(
      Expr inner, Function<Variable, ? extends @Nullable Expr> replacement) {
    if (inner instanceof Variable variable) {
      return replacement.apply(variable);
    }
    Map<Integer, Expr> byPlace = new LinkedHashMap<>();
    for (Expr part : Traverser.forGraph(Expr::operands).depthFirstPreOrder(inner)) {
      if (part.dependency() != Dependency.NONE) {
        return null;
      }
      if (part instanceof Variable variable) {
        Expr value = replacement.apply(variable);
        if (value == null) {
          return null;
        }
        byPlace.put(variable.place(), value);
      }
    }
    return byPlace.isEmpty() ? inner : new Substitution(inner, byPlace);
  }

  /**
   * The same for the variables that hold some columns of a row, counted from {@code rowPlace}.
   * Other variables stay.
   */
  public static @Nullable Expr ofRow(
      Expr inner, int rowPlace, int[] columns, Map<Integer, Expr> row) {
    return of(
        inner,
        variable ->
            Ints.contains(columns, variable.place() - rowPlace)
                ? row.get(variable.place() - rowPlace)
                : variable);
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    @Nullable Object[] outer = frame.values;
    @Nullable Object[] values = new Object[Ints.max(places) + 1];
    for (int i = 0; i < places.length; i++) {
      values[places[i]] = operands().get(i).eval(frame);
    }
    frame.values = values;
    try {
      return inner.eval(frame);
    } finally {
      frame.values = outer;
    }
  }
}
