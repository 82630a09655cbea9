package io.dgcc.planner.query.condition;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.access.KeyRange;
import io.dgcc.engine.query.access.NearestKey;
import java.util.List;

/**
 * What a condition says about one column, in terms that an index can use.
 *
 * @param values one, or the items of a list, as they are compared
 * @param narrows whether the values are of a wider type than the column
 * @param exact whether a seek by all the restrictions of its condition on this column does the
 *     condition's whole work
 * @param reads what the values read
 */
public record Restriction(
    ColumnRead column,
    Kind kind,
    List<Expr> values,
    KeyRange.Reach reach,
    boolean narrows,
    boolean exact,
    FrameSet reads) {
  /** From the most useful to the least. */
  public enum Kind {
    EQUAL,
    NOT_DISTINCT,
    IN_LIST,
    IN_ARRAY,
    /** No restriction, but leave to go through the column's values one by one. */
    EACH_VALUE,
    ABOVE,
    BELOW,
    NOT_NULL;

    public boolean fixesValue() {
      return this == EQUAL || this == NOT_DISTINCT;
    }

    public boolean listsValues() {
      return this == IN_LIST || this == IN_ARRAY;
    }
  }

  public static Restriction eachValue(ColumnRead column) {
    return new Restriction(
        column, Kind.EACH_VALUE, List.of(), KeyRange.Reach.VALUE, false, false, FrameSet.NONE);
  }

  public Expr value() {
    return values.get(0);
  }

  /** One of the values, as the index holds it. */
  public Expr asKey(Expr value) {
    return narrows ? new NearestKey(column.type(), value) : value;
  }

  public KeyRange.End asEnd() {
    return new KeyRange.End(asKey(value()), narrows ? KeyRange.Reach.VALUE : reach);
  }

  public boolean isOn(ColumnRead other) {
    return column.slot() == other.slot() && column.column() == other.column();
  }
}
