package io.dgcc.engine.write;

import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.type.DataType;
import java.util.Collection;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** The values that a table makes for its own rows. */
public final class Generated {
  private Generated() {}

  /** The next value of an identity column. */
  public static Expr identity(Sequence counter) {
    return new Drawn(frame -> frame.draw(counter));
  }

  /** The next value of a counter that the running DDL made, and that its replay makes again. */
  public static Expr firstIdentity(Sequence counter) {
    return new Drawn(
        frame -> {
          long value = counter.draw();
          counter.settle();
          return value;
        });
  }

  /** The second hidden column of a table with no primary key. */
  public static Expr rowSerial() {
    return new Drawn(Frame::nextRowSerial);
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

  /** A value given by hand to an identity column, which moves the counter past it. */
  public static Expr leading(Expr value, Sequence counter) {
    return new Expr(value.type(), value) {
      @Override
      public Dependency dependency() {
        return Dependency.DATA;
      }

      @Override
      public @Nullable Object eval(Frame frame) {
        Object given = value.eval(frame);
        if (given instanceof Number number) {
          frame.skip(counter, number.longValue());
        }
        return given;
      }
    };
  }

  /** A value that must be NULL, since its column takes no other. */
  public static Expr onlyNull(Expr value, Supplier<DbException> refusal) {
    return new Expr(value.type(), value) {
      @Override
      public @Nullable Object eval(Frame frame) {
        if (value.eval(frame) != null) {
          throw refusal.get();
        }
        return null;
      }
    };
  }

  /** The first value of a row, before which the row has drawn from no sequence. */
  public static Expr startingRow(Expr value, Collection<Integer> drawnPlaces) {
    return new Expr(value.type(), value) {
      @Override
      public Dependency dependency() {
        return Dependency.DATA;
      }

      @Override
      public @Nullable Object eval(Frame frame) {
        drawnPlaces.forEach(place -> frame.values[place] = null);
        return value.eval(frame);
      }
    };
  }

  private static final class Drawn extends Expr {
    private final ToLongFunction<Frame> source;

    Drawn(ToLongFunction<Frame> source) {
      super(DataType.BIGINT);
      this.source = source;
    }

    @Override
    public Dependency dependency() {
      return Dependency.DATA;
    }

    @Override
    public Object eval(Frame frame) {
      return source.applyAsLong(frame);
    }

    @Override
    public Value compile(Code code) {
      return Value.boxed(code.call(Expr.class, "eval", this, code.frame));
    }
  }
}
