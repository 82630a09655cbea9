package io.dgcc.engine.function.choice;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A searched CASE. Its operands are pairs of a condition and a result, then perhaps an ELSE. */
public final class Case extends Expr {
  private final Expr[] parts;

  private Case(DataType type, List<Expr> parts) {
    super(type, parts);
    this.parts = parts.toArray(new Expr[0]);
  }

  public static Expr of(Application call) {
    Expr decided = decided(call.operands(), Casts::condition);
    if (decided != null) {
      return decided;
    }
    List<Expr> parts = new ArrayList<>(call.operands());
    DataType type = uniteResults(parts);
    for (int i = 0; i + 1 < parts.size(); i += 2) {
      parts.set(i, Casts.condition(parts.get(i)));
    }
    return new Case(type, parts);
  }

  /** The result that constant conditions choose, if they do. As in H2, it keeps its own type. */
  static @Nullable Expr decided(List<Expr> parts, UnaryOperator<Expr> toCondition) {
    int i = 0;
    for (; i + 1 < parts.size(); i += 2) {
      if (!(toCondition.apply(parts.get(i)) instanceof Constant truth)) {
        return null;
      } else if (Boolean.TRUE.equals(truth.value())) {
        return parts.get(i + 1);
      }
    }
    return i < parts.size() ? parts.get(i) : new Constant(DataType.NULL, null);
  }

  /**
   * Brings the results among the parts to their common type, which it returns. A constant null has
   * no say in it unless all are.
   */
  static DataType uniteResults(List<Expr> parts) {
    DataType type = DataType.NULL;
    DataType ofNulls = DataType.NULL;
    for (int i = 0; i < parts.size(); i += 2) {
      Expr result = parts.get(Math.min(i + 1, parts.size() - 1));
      if (isNull(result)) {
        ofNulls = ofNulls.kind() == TypeKind.NULL ? result.type() : ofNulls;
      } else {
        type = Types.common(type, result.type());
      }
    }
    type = type.kind() == TypeKind.NULL ? ofNulls : type;
    for (int i = 0; i < parts.size(); i += 2) {
      int at = Math.min(i + 1, parts.size() - 1);
      if (!isNull(parts.get(at))) {
        parts.set(at, Coercion.toResult(type, parts.get(at)));
      }
    }
    return type;
  }

  private static boolean isNull(Expr result) {
    return result instanceof Constant constant && constant.value() == null;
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

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    Choices choices = new Choices(batch);
    for (int i = 0; i + 1 < parts.length && !choices.left.isEmpty(); i += 2) {
      choices.choose(parts[i].select(choices.left.batch(), frame), parts[i + 1], frame);
    }
    return choices.finish(parts.length % 2 == 1 ? parts[parts.length - 1] : null, frame);
  }

  @Override
  public Value compile(Code code) {
    List<Term> tests = new ArrayList<>();
    for (int i = 0; i + 1 < parts.length; i += 2) {
      tests.add(parts[i].compileTest(code));
    }
    return code.choose(type(), tests, compileResults(code, parts, 0));
  }

  /** The results among the parts from {@code first} on, the last being the ELSE. */
  static List<Value> compileResults(Code code, Expr[] parts, int first) {
    List<Value> results = new ArrayList<>();
    int i = first;
    for (; i + 1 < parts.length; i += 2) {
      results.add(parts[i + 1].compile(code));
    }
    results.add(i < parts.length ? parts[i].compile(code) : code.nullValue());
    return results;
  }
}
