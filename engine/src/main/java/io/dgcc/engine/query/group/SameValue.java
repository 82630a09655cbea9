package io.dgcc.engine.query.group;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** A column outside GROUP BY, which may be selected as long as no group has two values of it. */
public final class SameValue implements GroupFunction {
  private final Expr column;
  private final Comparator<@Nullable Object> order;
  private final String name;

  public SameValue(Expr column, String name) {
    this.column = column;
    this.order = Comparator.nullsFirst(Ordering.of(column.type()));
    this.name = name;
  }

  @Override
  public DataType type() {
    return column.type();
  }

  @Override
  public State start() {
    return new State() {
      private boolean seen;
      private @Nullable Object first;

      @Override
      public void add(Frame frame) {
        Object value = column.eval(frame);
        if (!seen) {
          seen = true;
          first = value;
          frame.retain(new @Nullable Object[] {value});
        } else if (order.compare(first, value) != 0) {
          throw notGrouped();
        }
      }

      @Override
      public @Nullable Object result(Frame frame) {
        if (!seen) {
          throw notGrouped();
        }
        return first;
      }
    };
  }

  private DbException notGrouped() {
    return SqlState.NOT_GROUPED.error(
        "Column \"" + name + "\" must be in GROUP BY or inside an aggregate");
  }
}
