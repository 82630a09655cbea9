package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Numbers;
import io.dgcc.storage.type.TypeKind;
import org.jspecify.annotations.Nullable;

/**
 * The statistics of pairs, of which a dependent value comes first. A pair with a null is skipped.
 */
final class Regression extends Accumulator {
  enum Kind {
    COVAR_POP,
    COVAR_SAMP,
    CORR,
    REGR_SLOPE,
    REGR_INTERCEPT,
    REGR_COUNT,
    REGR_R2,
    REGR_AVGX,
    REGR_AVGY,
    REGR_SXX,
    REGR_SYY,
    REGR_SXY
  }

  private final Kind kind;
  private final Expr independent;
  private final Moments xs = new Moments();
  private final Moments ys = new Moments();
  private double products;
  private long count;

  /** A sum, and by Welford's method the squared distances from the mean. */
  private static final class Moments {
    double sum;
    double mean;
    double squares;

    void add(double value, long count) {
      double distance = value - mean;
      sum += value;
      mean += distance / count;
      squares += distance * (value - mean);
    }
  }

  private Regression(Kind kind, Expr independent) {
    this.kind = kind;
    this.independent = independent;
  }

  static Aggregate of(Kind kind, Expr dependent, Expr independent) {
    boolean counts = kind == Kind.REGR_COUNT;
    Expr x = counts ? independent : Casts.coerce(independent, DataType.DOUBLE);
    Expr y = counts ? dependent : Casts.coerce(dependent, DataType.DOUBLE);
    return new Aggregate(
        counts ? DataType.BIGINT : DataType.DOUBLE, () -> new Regression(kind, x), y, x);
  }

  @Override
  void accept(Object value, Frame frame) {
    Object other = independent.eval(frame);
    count += other == null ? 0 : 1;
    if (value instanceof Double y && other instanceof Double x) {
      xs.add(x, count);
      ys.add(y, count);
      products += y * x;
    }
  }

  @Override
  public @Nullable Object result() {
    if (kind == Kind.REGR_COUNT) {
      return count;
    }
    Double value = count == 0 ? null : statistic();
    return value == null ? null : Numbers.approximate(value, TypeKind.DOUBLE);
  }

  private @Nullable Double statistic() {
    double n = (double) count;
    double crossed = products - xs.sum * ys.sum / n;
    double covariance = crossed / n;
    double spread = covariance * n;
    boolean vertical = xs.squares == 0;
    return switch (kind) {
      case REGR_COUNT -> n;
      case COVAR_POP -> covariance;
      case COVAR_SAMP -> count == 1 ? null : crossed / (n - 1);
      case CORR -> vertical || ys.squares == 0 ? null : spread / Math.sqrt(ys.squares * xs.squares);
      case REGR_SLOPE -> vertical ? null : spread / xs.squares;
      case REGR_INTERCEPT -> vertical ? null : ys.mean - spread / xs.squares * xs.mean;
      case REGR_R2 ->
          vertical ? null : ys.squares == 0 ? 1 : spread * spread / (ys.squares * xs.squares);
      case REGR_AVGX -> xs.sum / n;
      case REGR_AVGY -> ys.sum / n;
      case REGR_SXX -> xs.squares;
      case REGR_SYY -> ys.squares;
      case REGR_SXY -> crossed;
    };
  }
}
