package io.dgcc.engine.aggregate;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/** LISTAGG. */
final class Joining extends Accumulator {
  private final Expr separator;
  private @Nullable StringBuilder joined;

  private Joining(Expr separator) {
    this.separator = separator;
  }

  static Aggregate of(Expr argument, Expr separator) {
    Expr text = Casts.coerce(separator, DataType.VARCHAR);
    return new Aggregate(
        DataType.VARCHAR, () -> new Joining(text), Casts.coerce(argument, DataType.VARCHAR), text);
  }

  @Override
  void accept(Object value, Frame frame) {
    String before = joined != null && separator.eval(frame) instanceof String text ? text : "";
    if (joined == null) {
      joined = new StringBuilder();
    }
    Conversions.checkLength((long) joined.length() + before.length() + ((String) value).length());
    frame.retain(new Object[] {before, value});
    joined.append(before).append((String) value);
  }

  @Override
  public @Nullable Object result() {
    return joined == null ? null : joined.toString();
  }
}
