package io.dgcc.engine.write;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.vector.Abandon;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.type.DataType;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The value that a connection's plain statements last generated, which LAST_INSERT_ID and LASTVAL
 * give. No log holds it.
 */
public final class LastValue {
  /** Never drawn from. A connection keeps the value as its last one of this counter. */
  private static final Sequence KEPT =
      new Sequence(
          "LASTVAL",
          new Sequence.Options(DataType.BIGINT, 1, 1, 1, Long.MAX_VALUE, false),
          new Sequence.Position(1, false),
          null,
          null);

  private LastValue() {}

  /** The value. Before the first it is zero, or else it fails. */
  public static Expr read(boolean zeroAtFirst) {
    return read(last -> zeroAtFirst ? 0L : KEPT.valueOf(last));
  }

  private static Expr read(Function<Sequence.LastDraw, @Nullable Object> atFirst) {
    return new Expr(DataType.BIGINT) {
      @Override
      public Dependency dependency() {
        return Dependency.DATA;
      }

      @Override
      public @Nullable Object eval(Frame frame) {
        Sequence.LastDraw last = of(frame);
        return last.get() == null ? atFirst.apply(last) : KEPT.valueOf(last);
      }
    };
  }

  /** The value, which is NULL before the first. */
  public static Expr readOrNull() {
    return read(last -> null);
  }

  /** An integer, which becomes the value. */
  public static Expr kept(Expr value) {
    return new Expr(value.type(), value) {
      @Override
      public Dependency dependency() {
        return Dependency.DATA;
      }

      @Override
      public @Nullable Object eval(Frame frame) {
        Long number = (Long) value.eval(frame);
        of(frame).set(number);
        return number;
      }
    };
  }

  /** A write, the identity of whose last new row becomes the value. */
  public static Write kept(Write write) {
    return frame -> {
      long count = write.run(frame);
      if (frame.insertedIdentity instanceof Number identity) {
        of(frame).set(identity.longValue());
      }
      return count;
    };
  }

  private static Sequence.LastDraw of(Frame frame) {
    if (frame.isFork()) {
      throw new Abandon();
    }
    return frame.lastDraw(KEPT);
  }
}
