package io.dgcc.engine.write;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.type.DataType;
import org.jspecify.annotations.Nullable;

/** The values that a table makes for its own rows. */
public final class Generated {
  private Generated() {}

  /** The next value of an identity column. */
  public static Expr identity(Sequence counter) {
    return new Expr(DataType.BIGINT) {
      @Override
      public Dependency dependency() {
        return Dependency.DATA;
      }

      @Override
      public Object eval(Frame frame) {
        return frame.draw(counter);
      }
    };
  }

  /** A value, or a column's default in place of NULL. */
  public static Expr defaultOnNull(Expr value, Expr fallback) {
    return new Expr(fallback.type(), value, fallback) {
      @Override
      public @Nullable Object eval(Frame frame) {
        Object given = value.eval(frame);
        return given != null ? given : fallback.eval(frame);
      }
    };
  }

  /** The second hidden column of a table with no primary key. */
  public static Expr rowSerial() {
    return new Expr(DataType.BIGINT) {
      @Override
      public Dependency dependency() {
        return Dependency.DATA;
      }

      @Override
      public Object eval(Frame frame) {
        return frame.nextRowSerial();
      }
    };
  }
}
