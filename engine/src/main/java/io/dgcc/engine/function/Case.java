package io.dgcc.engine.function;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Types;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A searched CASE. Its operands are pairs of a condition and a result, then perhaps an ELSE. */
final class Case extends Expr {
  private final Expr[] parts;

  private Case(DataType type, List<Expr> parts) {
    super(type, parts);
    this.parts = parts.toArray(new Expr[0]);
  }

  static Expr of(Call call) {
    List<Expr> parts = new ArrayList<>(call.operands());
    DataType type = uniteResults(parts);
    for (int i = 0; i + 1 < parts.size(); i += 2) {
      parts.set(i, Functions.condition(parts.get(i)));
    }
    return new Case(type, parts);
  }

  /** Brings the results among the parts to their common type, which it returns. */
  static DataType uniteResults(List<Expr> parts) {
    DataType type = DataType.NULL;
    for (int i = 0; i < parts.size(); i += 2) {
      type = Types.common(type, parts.get(Math.min(i + 1, parts.size() - 1)).type());
    }
    for (int i = 0; i < parts.size(); i += 2) {
      int result = Math.min(i + 1, parts.size() - 1);
      parts.set(result, Coercion.toResult(type, parts.get(result)));
    }
    return type;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    int i = 0;
    for (; i + 1 < parts.length; i += 2) {
      if (parts[i].test(frame)) {
        return parts[i + 1].eval(frame);
      }
    }
    return i < parts.length ? parts[i].eval(frame) : null;
  }
}
