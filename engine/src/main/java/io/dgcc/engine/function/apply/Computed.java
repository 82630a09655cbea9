package io.dgcc.engine.function.apply;

import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.RowValue;
import java.time.DateTimeException;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A function that evaluates all its operands and hands their values to a body. */
public final class Computed extends Expr {
  /** Computes a value of the node's type. */
  public interface Body {
    @Nullable Object apply(Operands arguments);
  }

  /** Writes code that gives what the body does, and NULL if an operand is NULL. */
  public interface Shortcut {
    Value compile(Code code, List<Value> operands);
  }

  /** Gives what the body does for each row of its operands, or null if it must be left to that. */
  public interface Kernel {
    @Nullable Vector apply(Vector[] operands);
  }

  private static final int LARGE_LENGTH = 4_096;

  private final Application call;
  private final Expr[] inputs;
  private final boolean strict;
  private final Dependency dependency;
  private final Body body;
  private final @Nullable Shortcut shortcut;
  private final @Nullable Kernel kernel;

  Computed(Application call, DataType type, boolean strict, Dependency dependency, Body body) {
    this(call, type, strict, dependency, body, null, null);
  }

  Computed(
      Application call,
      DataType type,
      boolean strict,
      Dependency dependency,
      Body body,
      @Nullable Shortcut shortcut,
      @Nullable Kernel kernel) {
    super(type, call.operands());
    this.shortcut = shortcut;
    this.kernel = kernel;
    this.call = new Application(call.name(), operands());
    this.inputs = operands().toArray(new Expr[0]);
    this.strict = strict;
    this.dependency = dependency;
    this.body = body;
  }

  @Override
  public Dependency dependency() {
    return dependency;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    @Nullable Object[] values = new Object[inputs.length];
    long heldBytes = 0;
    try {
      for (int i = 0; i < values.length; i++) {
        Object value = inputs[i].eval(frame);
        if (strict && value == null) {
          return null;
        } else if (isLarge(value) && !inputs[i].operands().isEmpty()) {
          long before = frame.retained();
          frame.retain(new @Nullable Object[] {value});
          heldBytes += frame.retained() - before;
        }
        values[i] = value;
      }
      return body.apply(new Operands(call, values, frame));
    } catch (ArithmeticException | DateTimeException e) {
      throw outOfRange(e);
    } finally {
      frame.release(frame.retained() - heldBytes);
    }
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    Vector[] vectors = new Vector[inputs.length];
    Arrays.setAll(vectors, i -> inputs[i].evalAll(batch, frame));
    Vector unboxed;
    try {
      unboxed = kernel == null ? null : kernel.apply(vectors);
    } catch (ArithmeticException | DateTimeException e) {
      throw outOfRange(e);
    }
    return unboxed != null
        ? unboxed
        : BoxedVector.of(
            batch.size(),
            row -> {
              frame.checkAlive();
              return apply(body, Vector.row(vectors, row), frame);
            });
  }

  private @Nullable Object apply(Body known, @Nullable Object[] values, Frame frame) {
    for (Object value : values) {
      if (value == null && strict) {
        return null;
      }
    }
    try {
      return known.apply(new Operands(call, values, frame));
    } catch (ArithmeticException | DateTimeException e) {
      throw outOfRange(e);
    }
  }

  @Override
  public Value compile(Code code) {
    // Later operands must be such that it cannot show whether, or how, they were evaluated.
    if (operands().stream()
        .skip(1)
        .anyMatch(input -> !(input instanceof Variable || input instanceof Constant))) {
      return super.compile(code);
    }
    List<Value> compiled = operands().stream().map(input -> input.compile(code)).toList();
    if (shortcut != null) {
      return shortcut.compile(code, compiled);
    }
    Body constant = body; // The JIT compiler trusts what a lambda captures, but not a field.
    return code.apply((frame, values) -> apply(constant, values, frame), compiled);
  }

  private DbException outOfRange(RuntimeException cause) {
    return SqlState.NUMBER_OUT_OF_RANGE.error(
        "The result of " + call.name() + " is out of range for " + type(), cause);
  }

  /** Large computed operands count as working memory while they wait for the others. */
  private static boolean isLarge(@Nullable Object value) {
    if (value instanceof Json json) {
      return json.length() > LARGE_LENGTH;
    }
    return value instanceof String text
        ? text.length() > LARGE_LENGTH
        : value instanceof byte[] bytes
            ? bytes.length > LARGE_LENGTH
            : value instanceof Object[] || value instanceof RowValue;
  }
}
