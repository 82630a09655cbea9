package io.dgcc.engine.query.access;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.type.DataType;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;

/**
 * A value of a column's type with no other between it and a value of a wider type, such as 7 or 8
 * for 7.5. An inclusive seek for it finds every row that the comparison accepts, and perhaps one
 * key more.
 */
public final class NearestKey extends Expr {
  private static final BigDecimal LEAST = BigDecimal.valueOf(Long.MIN_VALUE);
  private static final BigDecimal MOST = BigDecimal.valueOf(Long.MAX_VALUE);

  private final Expr wider;

  /** Narrows a number to an integer, or a timestamp to a date. */
  public NearestKey(DataType column, Expr wider) {
    super(column.kind().isInteger() ? DataType.BIGINT : column, wider);
    this.wider = wider;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    Object value = wider.eval(frame);
    if (value instanceof BigDecimal number) {
      return number.max(LEAST).min(MOST).longValue();
    } else if (value instanceof Number number) {
      return Double.isNaN(number.doubleValue()) ? Long.MAX_VALUE : number.longValue();
    }
    return value == null ? null : ((LocalDateTime) value).toLocalDate();
  }
}
