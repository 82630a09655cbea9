package io.dgcc.engine.function;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Types;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A CASE that compares one subject, evaluated once, with each candidate in turn. */
final class SimpleCase extends Expr {
  private final Expr[] parts;
  private final Comparison.Operator operator;
  private final Comparer comparer;

  private SimpleCase(
      DataType type, List<Expr> parts, Comparison.Operator operator, Comparer comparer) {
    super(type, parts);
    this.parts = parts.toArray(new Expr[0]);
    this.operator = operator;
    this.comparer = comparer;
  }

  static Expr of(Call call, Comparison.Operator operator) {
    List<Expr> parts = new ArrayList<>(call.operands());
    DataType type = Case.uniteResults(parts.subList(1, parts.size()));
    DataType compared = call.type(0);
    for (int i = 1; i + 1 < parts.size(); i += 2) {
      compared = Types.comparison(compared, call.type(i));
    }
    parts.set(0, Coercion.toValuesOf(compared, call.operand(0)));
    for (int i = 1; i + 1 < parts.size(); i += 2) {
      parts.set(i, Coercion.toValuesOf(compared, call.operand(i)));
    }
    return new SimpleCase(type, parts, operator, new Comparer(compared));
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    Object subject = parts[0].eval(frame);
    int i = 1;
    for (; i + 1 < parts.length; i += 2) {
      if (comparer.isTrue(operator, subject, parts[i].eval(frame))) {
        return parts[i + 1].eval(frame);
      }
    }
    return i < parts.length ? parts[i].eval(frame) : null;
  }
}
