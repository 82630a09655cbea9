package io.dgcc.engine.write;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.program.Interruption;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** One amount that an UPDATE adds to a column of this type, or takes from it. */
public record Addend(int column, DataType type, Expr amount, boolean negated) {
  /**
   * Adds the amount by way of a sum. Whatever is not plain, a failure included, depends on the
   * value that the row has at this very call, so it stops the graph.
   */
  void add(Frame frame, int sum, Table table, int slot) {
    try {
      add(frame.rows(), sum, table, slot, digits(amount.eval(frame)));
    } catch (DbException inTheAmount) {
      throw new Interruption.NeedsOrder();
    }
  }

  void compile(Code code, Term sum, Table table, Term slot) {
    Value value = amount.compile(code);
    Term digits;
    if (type.kind().isInteger()) {
      digits = code.as(Value.INTEGER, value);
    } else if (value.scale() == Value.BOXED
        || value.scale() > type.scale()
        || type.scale() > Unboxed.MOST_DIGITS) {
      digits = code.call(Addend.class, "digits", this, code.box(value));
    } else {
      digits = code.rescale(value.isDecimal() ? value : new Value(value.term(), 0), type.scale());
    }
    code.run(Addend.class, "add", this, code.rows, sum, table, slot, digits);
  }

  public void add(RowWriter rows, int sum, Table table, int slot, long digits) {
    if (digits == Unboxed.NULL || !rows.add(sum, table, slot, column, negated ? -digits : digits)) {
      throw new Interruption.NeedsOrder();
    }
  }

  /** An amount at the column's scale, or {@link Unboxed#NULL} if a long cannot hold that. */
  public long digits(@Nullable Object value) {
    if (value == null || type.kind().isInteger()) {
      return value == null ? Unboxed.NULL : (Long) value;
    }
    BigDecimal number =
        value instanceof Long whole ? BigDecimal.valueOf(whole) : (BigDecimal) value;
    return number.scale() <= type.scale()
            && (long) number.precision() - number.scale() + type.scale() <= Unboxed.MOST_DIGITS
        ? number.scaleByPowerOfTen(type.scale()).longValue()
        : Unboxed.NULL;
  }
}
