package io.dgcc.engine.query.window;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.group.AggregateCall;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.type.DataType;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;

/** What is computed over each partition of a window. */
public abstract class WindowFunction {
  private enum Name {
    ROW_NUMBER(0, 0),
    RANK(0, 0),
    DENSE_RANK(0, 0),
    PERCENT_RANK(0, 0),
    CUME_DIST(0, 0),
    NTILE(1, 1),
    LAG(1, 3),
    LEAD(1, 3),
    FIRST_VALUE(1, 1),
    LAST_VALUE(1, 1),
    NTH_VALUE(2, 2),
    RATIO_TO_REPORT(1, 1);

    private final int least;
    private final int most;

    Name(int least, int most) {
      this.least = least;
      this.most = most;
    }
  }

  private final DataType type;

  WindowFunction(DataType type) {
    this.type = type;
  }

  public final DataType type() {
    return type;
  }

  /** Sets the value of each row. */
  abstract void compute(Partition partition);

  /** Whether a function that needs OVER has this name. */
  public static boolean exists(String name) {
    return Arrays.stream(Name.values()).anyMatch(known -> known.name().equals(name));
  }

  public static WindowFunction aggregate(AggregateCall call) {
    return new MovingAggregate(call);
  }

  public static WindowFunction named(
      String name,
      List<Expr> arguments,
      boolean ignoresNulls,
      boolean fromLast,
      Semantics semantics) {
    Name known = Name.valueOf(name);
    if (arguments.size() < known.least || arguments.size() > known.most) {
      throw SqlState.WRONG_PARAMETER_COUNT.error(
          name + " cannot take " + arguments.size() + " arguments");
    }
    Expr distance =
        arguments.size() > 1
            ? Casts.coerce(arguments.get(1), DataType.BIGINT)
            : new Constant(DataType.BIGINT, 1L);
    return switch (known) {
      case ROW_NUMBER -> Ranking.rowNumber();
      case RANK -> Ranking.rank();
      case DENSE_RANK -> Ranking.denseRank();
      case PERCENT_RANK -> Ranking.percentRank();
      case CUME_DIST -> Ranking.cumulativeDistribution();
      case NTILE -> Ranking.tile(Casts.coerce(arguments.get(0), DataType.BIGINT));
      case LAG, LEAD -> {
        Expr value = arguments.get(0);
        // V1 cut and rounded the default to the size of the value's type.
        BiFunction<Expr, DataType, Expr> convert =
            semantics == Semantics.V1 ? Casts::cast : Casts::coerce;
        Expr otherwise =
            arguments.size() > 2 ? convert.apply(arguments.get(2), value.type()) : null;
        yield OtherRow.shifted(value, distance, known == Name.LAG, otherwise, ignoresNulls);
      }
      case FIRST_VALUE, LAST_VALUE, NTH_VALUE ->
          OtherRow.inFrame(
              arguments.get(0), distance, fromLast || known == Name.LAST_VALUE, ignoresNulls);
      case RATIO_TO_REPORT -> new Ratio(Casts.coerce(arguments.get(0), DataType.DOUBLE));
    };
  }

  static long atLeast(long least, Expr number, Frame frame, String what) {
    Object value = number.eval(frame);
    if (value instanceof Long whole && whole >= least) {
      return whole;
    }
    throw SqlState.INVALID_VALUE.error(what + " must be at least " + least + ", not " + value);
  }
}
