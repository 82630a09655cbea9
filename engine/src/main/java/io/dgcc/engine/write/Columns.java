package io.dgcc.engine.write;

import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.Ordering;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Lists of a table's columns, given by their places. */
public final class Columns {
  private Columns() {}

  /** The columns as a column set of {@link AccessGuard}. */
  public static long setOf(int[] columns) {
    long set = 0;
    for (int column : columns) {
      set |= AccessGuard.columnSet(column);
    }
    return set;
  }

  public static boolean overlap(int[] some, int[] others) {
    return Arrays.stream(some).anyMatch(column -> Ints.contains(others, column));
  }

  /** Whether an index would take two values for the same. */
  static boolean equal(@Nullable Object a, @Nullable Object b, DataType type) {
    if (a == null || b == null) {
      return a == null && b == null;
    }
    return Ordering.of(type).compare(a, b) == 0;
  }

  /** Some columns of a row as a message shows them, such as {@code T(A, B) = (1, 'x')}. */
  record Shown(String names, DbException.Quotation quotation) {
    @Override
    public String toString() {
      return names + " = " + quotation.values();
    }
  }

  static Shown show(Frame frame, Table table, int slot, int[] columns) {
    return show(table, columns, column -> frame.rows().read(table, slot, column));
  }

  static Shown show(Table table, int[] columns, IntFunction<@Nullable Object> row) {
    StringJoiner names = new StringJoiner(", ", table.spec().name() + "(", ")");
    StringJoiner values = new StringJoiner(", ", "(", ")");
    for (int column : columns) {
      names.add(table.spec().columns().get(column).name());
      Object value = row.apply(column);
      values.add(
          value instanceof String text
              ? Literals.excerpt(text)
              : Literals.toSql(value, table.rows().type(column)));
    }
    return new Shown(names.toString(), table.quotation(values.toString()));
  }
}
