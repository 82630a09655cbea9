package io.dgcc.engine.aggregate;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.ObjectArrays;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.storage.type.DataType;
import java.util.function.Supplier;

/** An aggregate function applied to its arguments. */
public final class Aggregate {
  private final DataType type;
  private final ImmutableList<Expr> operands;
  private final Supplier<Accumulator> accumulators;
  private final Supplier<Accumulators> forManyGroups;

  Aggregate(DataType type, Supplier<Accumulator> accumulators, Expr... operands) {
    this(type, accumulators, () -> new Accumulators(accumulators), operands);
  }

  Aggregate(
      DataType type,
      Supplier<Accumulator> accumulators,
      Supplier<Accumulators> forManyGroups,
      Expr... operands) {
    this.forManyGroups = forManyGroups;
    this.type = type;
    this.operands = ImmutableList.copyOf(operands);
    this.accumulators = accumulators;
  }

  /** The operands of an accumulator that hears of every row, and evaluates these itself. */
  static Expr[] eachRow(Iterable<Expr> evaluated) {
    return ObjectArrays.concat(
        new Constant(DataType.BOOLEAN, true), Iterables.toArray(evaluated, Expr.class));
  }

  public DataType type() {
    return type;
  }

  /** What to evaluate for each row and hand to the accumulator; a constant for {@code COUNT(*)}. */
  public Expr argument() {
    return operands.get(0);
  }

  /** The argument, and what else the accumulator evaluates as a value is added. */
  public ImmutableList<Expr> operands() {
    return operands;
  }

  public Accumulator newAccumulator() {
    return accumulators.get();
  }

  public Accumulators newAccumulators() {
    return forManyGroups.get();
  }
}
