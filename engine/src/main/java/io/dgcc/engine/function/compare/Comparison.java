package io.dgcc.engine.function.compare;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.function.convert.Coercion;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/**
 * A comparison of two values. A side is wrapped in a {@link Coercion} only if its Java values must
 * change, so an INTEGER may stand beside a BIGINT, and a CHAR beside a VARCHAR.
 */
public final class Comparison extends Expr {
  /** The comparison operators. */
  public enum Operator {
    EQUAL("=", 0b010),
    NOT_EQUAL("<>", 0b101),
    LESS("<", 0b001),
    LESS_OR_EQUAL("<=", 0b011),
    GREATER(">", 0b100),
    GREATER_OR_EQUAL(">=", 0b110),
    DISTINCT("IS DISTINCT FROM", 0b101),
    NOT_DISTINCT("IS NOT DISTINCT FROM", 0b010);

    private final String symbol;

    /** From the lowest bit: whether it holds for less, for equal and for greater. */
    final int outcomes;

    Operator(String symbol, int outcomes) {
      this.symbol = symbol;
      this.outcomes = outcomes;
    }

    public static @Nullable Operator spelled(String symbol) {
      for (Operator operator : values()) {
        if (operator.symbol.equals(symbol)) {
          return operator;
        }
      }
      return symbol.equals("!=") ? NOT_EQUAL : null;
    }

    /** The name that {@code Functions.call} knows it by. */
    public String symbol() {
      return symbol;
    }

    /** Whether it holds of two values that a comparator puts in this order. */
    public boolean holds(int order) {
      return ((outcomes >> (Integer.signum(order) + 1)) & 1) != 0;
    }

    /** The operator that says the same with the sides exchanged. */
    public Operator mirrored() {
      return switch (this) {
        case LESS -> GREATER;
        case LESS_OR_EQUAL -> GREATER_OR_EQUAL;
        case GREATER -> LESS;
        case GREATER_OR_EQUAL -> LESS_OR_EQUAL;
        default -> this;
      };
    }

    boolean acceptsNull() {
      return this == DISTINCT || this == NOT_DISTINCT;
    }
  }

  private final Operator operator;
  private final Expr left;
  private final Expr right;
  private final Comparer comparer;

  private Comparison(Operator operator, Expr left, Expr right, Comparer comparer) {
    super(DataType.BOOLEAN, left, right);
    this.operator = operator;
    this.left = left;
    this.right = right;
    this.comparer = comparer;
  }

  public static Comparison of(Operator operator, Expr left, Expr right) {
    DataType type = Comparer.typeFor(left, right);
    return new Comparison(
        operator,
        Coercion.toValuesOf(type, left),
        Coercion.toValuesOf(type, right),
        new Comparer(type));
  }

  public Operator operator() {
    return operator;
  }

  public Expr left() {
    return left;
  }

  public Expr right() {
    return right;
  }

  /** The type whose order decides. */
  public DataType comparedAs() {
    return comparer.type();
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    return comparer.apply(operator, left.eval(frame), right.eval(frame));
  }

  @Override
  public boolean test(Frame frame) {
    return comparer.isTrue(operator, left.eval(frame), right.eval(frame));
  }

  @Override
  public Term compileTest(Code code) {
    return comparer.compile(code, operator, left.compile(code), right.compile(code));
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    return LongVector.ofTruths(
        comparer.applyAll(operator, left.evalAll(batch, frame), right.evalAll(batch, frame)));
  }

  @Override
  public int[] select(RowBatch batch, Frame frame) {
    return comparer.select(operator, left.evalAll(batch, frame), right.evalAll(batch, frame));
  }
}
