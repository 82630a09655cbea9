package io.dgcc.engine.write;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.Types;
import org.jspecify.annotations.Nullable;

/**
 * A value of one side of a foreign key in the other side's type; null if that has no such value.
 */
public final class KeyCast extends Expr {
  private final Expr value;

  private KeyCast(Expr value, DataType type) {
    super(type, value);
    this.value = value;
  }

  public static Expr of(Expr value, DataType type) {
    return isNeedless(value.type(), type) ? value : new KeyCast(value, type);
  }

  /** Whether a value of either type equals at most one of the other. */
  public static boolean isReversible(DataType a, DataType b) {
    return isNeedless(a, b) || (isExact(a.kind()) && isExact(b.kind()));
  }

  static boolean isNeedless(DataType from, DataType to) {
    return from.kind() == to.kind()
        ? from.kind() != TypeKind.ENUM || from.equals(to)
        : from.kind().isInteger() && to.kind().isInteger();
  }

  private static boolean isExact(TypeKind kind) {
    return kind.isInteger() || kind.isDecimal();
  }

  static @Nullable Object convert(@Nullable Object value, DataType from, DataType to, Frame frame) {
    if (isNeedless(from, to)) {
      return value;
    }
    try {
      Object converted = frame.coerce(value, from, to);
      DataType common = Types.comparison(from, to);
      Object before = frame.coerce(value, from, common);
      return Columns.equal(before, frame.coerce(converted, to, common), common) ? converted : null;
    } catch (DbException noSuchValue) {
      return null;
    }
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    return convert(value.eval(frame), value.type(), type(), frame);
  }
}
