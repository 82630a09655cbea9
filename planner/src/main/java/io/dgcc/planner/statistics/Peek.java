package io.dgcc.planner.statistics;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.TypeKind;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks at the values that a statement's constants and arguments give, before it runs. */
final class Peek {
  private Peek() {}

  static boolean isPossible(Expr value) {
    return (!(value instanceof Variable) || Variable.isMarker(value))
        && value.dependency() == Expr.Dependency.NONE
        && value.operands().stream().allMatch(Peek::isPossible);
  }

  static boolean readsArguments(Expr value) {
    return value instanceof Variable || value.operands().stream().anyMatch(Peek::readsArguments);
  }

  /** Whether its value is at hand, with nothing to evaluate. */
  static boolean isBare(Expr value) {
    return bare(value) instanceof Constant || bare(value) instanceof Variable;
  }

  /** An integer is the same object in any integer type, as in a LIMIT. */
  private static Expr bare(Expr value) {
    return value instanceof Coercion widened
            && widened.operand().type().kind().isInteger()
            && value.type().kind() == TypeKind.BIGINT
        ? widened.operand()
        : value;
  }

  /** What is equal for two expressions that are made in one way from the same leaves. */
  static Object identity(@Nullable Expr value) {
    if (value == null) {
      return List.of();
    } else if (value instanceof Variable variable) {
      return variable.place();
    }
    return value.operands().isEmpty()
        ? value
        : List.of(value.getClass(), value.operands().stream().map(Peek::identity).toList());
  }

  /** The value, or null if it fails. The statement itself may never evaluate it. */
  static @Nullable Object at(Expr value, @Nullable Object[] arguments) {
    if (bare(value) instanceof Constant constant) {
      return constant.value();
    } else if (bare(value) instanceof Variable variable) {
      return arguments[variable.place() - Frame.HIDDEN_VALUES];
    }
    Frame frame = Frame.forBinding();
    frame.enter(
        Frame.detached(System.currentTimeMillis() * 1_000, ZoneOffset.UTC, 0).frozenContext());
    frame.values = new Object[Frame.HIDDEN_VALUES + arguments.length];
    System.arraycopy(arguments, 0, frame.values, Frame.HIDDEN_VALUES, arguments.length);
    try {
      return value.eval(frame);
    } catch (DbException failure) {
      return null;
    }
  }
}
