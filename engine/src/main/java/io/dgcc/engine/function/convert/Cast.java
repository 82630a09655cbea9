package io.dgcc.engine.function.convert;

import io.dgcc.engine.expr.Expr;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** SQL's CAST. */
final class Cast extends Conversion {
  Cast(Expr input, DataType type) {
    super(input, type);
  }

  @Override
  @Nullable Object convert(@Nullable Object value, ZoneId zone) {
    return Conversions.cast(value, input.type(), type(), zone);
  }
}
