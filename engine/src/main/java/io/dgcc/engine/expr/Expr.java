package io.dgcc.engine.expr;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.code.Term;
import io.dgcc.engine.vector.BoxedVector;
import io.dgcc.engine.vector.ConstantVector;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A scalar expression. Its value is null or has the Java class of its type's kind. */
public abstract class Expr {
  private final DataType type;
  private final ImmutableList<Expr> operands;

  /** Null until it is asked for. Threads may race to set it, since all set the same. */
  private @Nullable Boolean invariant;

  protected Expr(DataType type, Expr... operands) {
    this(type, Arrays.asList(operands));
  }

  protected Expr(DataType type, List<Expr> operands) {
    this.type = type;
    this.operands = ImmutableList.copyOf(operands);
  }

  public final DataType type() {
    return type;
  }

  /** Every expression that {@link #eval} may evaluate. */
  public final ImmutableList<Expr> operands() {
    return operands;
  }

  /** What this node's value depends on besides its operands. */
  public Dependency dependency() {
    return Dependency.NONE;
  }

  /**
   * If this node only adds and subtracts its operands, or fits one to a type that it does not
   * choose, the sign that an operand has in it. Otherwise 0.
   */
  public int signInSum(int operand) {
    return 0;
  }

  public abstract @Nullable Object eval(Frame frame);

  /** Whether this condition is true, as opposed to false or unknown. */
  public boolean test(Frame frame) {
    return eval(frame) instanceof Boolean value && value;
  }

  /**
   * What {@link #eval} gives for each row of a batch. It evaluates at least what that would, so if
   * it does not fail, nor would any row. The frame is a {@link Frame#fork}.
   */
  public final Vector evalAll(RowBatch batch, Frame frame) {
    return isInvariant() ? new ConstantVector(eval(frame), batch.size()) : computeAll(batch, frame);
  }

  /** {@link #evalAll}. A node that has no better way is evaluated for one row after another. */
  protected Vector computeAll(RowBatch batch, Frame frame) {
    return BoxedVector.of(
        batch.size(),
        row -> {
          frame.checkAlive();
          batch.load(row, frame);
          return eval(frame);
        });
  }

  /** The rows of a batch that pass {@link #test}. */
  public int[] select(RowBatch batch, Frame frame) {
    return Picks.withTruth(evalAll(batch, frame).truths(), batch.size(), 1);
  }

  /** Whether the value is the same throughout a statement. */
  public final boolean isInvariant() {
    Boolean known = invariant;
    if (known == null) {
      known = dependency() == Dependency.NONE && operands.stream().allMatch(Expr::isInvariant);
      invariant = known;
    }
    return known;
  }

  /** Code that gives exactly what {@link #eval} gives, or bails out. */
  public Value compile(Code code) {
    return Value.boxed(code.interpret(this, "eval"));
  }

  /** The same for {@link #test}. */
  public Term compileTest(Code code) {
    return code.interpret(this, "test");
  }

  /** What a value can depend on. It decides whether the value is known when a call is bound. */
  public enum Dependency {
    /** Nothing, or only the call's clock and time zone. */
    NONE,
    /** The call's stream of random numbers, which it also advances. */
    RANDOM,
    /** Stored data, counters, or the state of the running statement. */
    DATA
  }

  /** Whether this node does something beside giving a value, such as taking a lock. */
  public boolean hasEffect() {
    return false;
  }
}
