package io.dgcc.engine.function.time;

import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Moments;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeNames;
import java.security.Signature;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions that read the call's clock. */
public enum ClockFunction implements Builtin {
  CURRENT_DATE(0, 0, "CURDATE", "TODAY"),
  LOCALTIME(0, 1, "CURTIME"),
  CURRENT_TIME(0, 1),
  LOCALTIMESTAMP(0, 1, "NOW", "SYSDATE"),
  CURRENT_TIMESTAMP(0, 1, "SYSTIMESTAMP");

  private static final int CLOCK_DIGITS = 6;

  private final Signature signature;

  ClockFunction(int least, int most, String... aliases) {
    signature = new Signature(least, most, aliases);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    return new Reading(
        switch (this) {
          case CURRENT_DATE -> DataType.DATE;
          case LOCALTIME -> type("TIME", call);
          case CURRENT_TIME -> type(call.replaysV1() ? "TIME" : "TIME WITH TIME ZONE", call);
          case LOCALTIMESTAMP -> type("TIMESTAMP", call);
          case CURRENT_TIMESTAMP -> type("TIMESTAMP WITH TIME ZONE", call);
        });
  }

  private static DataType type(String name, Application call) {
    if (call.size() == 0) {
      return TypeNames.resolve(name, null, null, List.of());
    } else if (call.operand(0) instanceof Constant constant
        && constant.value() instanceof Long digits
        && digits >= 0
        && digits <= 9) {
      return TypeNames.resolve(name, digits, null, List.of());
    }
    throw SqlState.INVALID_VALUE.error(
        "The precision of " + call.name() + " must be a literal from 0 to 9");
  }

  private static final class Reading extends Expr {
    Reading(DataType type) {
      super(type);
    }

    @Override
    public @Nullable Object eval(Frame frame) {
      OffsetDateTime now = Moments.now(frame);
      Object value = Moments.of(now.toLocalDateTime(), type().kind(), now.getOffset());
      return type().scale() >= CLOCK_DIGITS
          ? value
          : Conversions.cast(value, type(), type(), now.getOffset());
    }
  }
}
