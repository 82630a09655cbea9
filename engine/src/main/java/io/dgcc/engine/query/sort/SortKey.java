package io.dgcc.engine.query.sort;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.vector.RowSorter;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Ordering;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One item of an ORDER BY.
 *
 * @param column the place of its value in a row
 */
public record SortKey(int column, boolean descending, boolean nullsFirst) {
  /** The default order of the first columns of a row. */
  public static List<SortKey> ascending(int columns) {
    List<SortKey> keys = new ArrayList<>();
    for (int column = 0; column < columns; column++) {
      keys.add(new SortKey(column, false, true));
    }
    return keys;
  }

  /** The order of rows of these values. */
  public static Comparator<@Nullable Object[]> order(List<SortKey> keys, List<Expr> values) {
    SortKey[] parts = keys.toArray(new SortKey[0]);
    List<Comparator<Object>> orders = new ArrayList<>();
    for (SortKey key : keys) {
      orders.add(Ordering.of(values.get(key.column).type()));
    }
    return (left, right) -> {
      for (int i = 0; i < parts.length; i++) {
        SortKey key = parts[i];
        int order = key.compare(left[key.column], right[key.column], orders.get(i));
        if (order != 0) {
          return order;
        }
      }
      return 0;
    };
  }

  /** The order of some rows that are held as vectors of these types. */
  public static int[] sort(
      List<SortKey> keys, Vector[] values, List<DataType> types, int size, Frame frame) {
    List<RowSorter.By> items = new ArrayList<>();
    for (SortKey key : keys) {
      Vector column = values[key.column];
      items.add(
          new RowSorter.By(
              Objects.requireNonNullElse(column.longs(), column),
              types.get(key.column),
              key.descending,
              key.nullsFirst));
    }
    return RowSorter.sort(items, size, frame::checkAlive);
  }

  public int compare(@Nullable Object a, @Nullable Object b, Comparator<Object> ascending) {
    if (a == null || b == null) {
      int order = Boolean.compare(a != null, b != null);
      return nullsFirst ? order : -order;
    }
    return descending ? ascending.compare(b, a) : ascending.compare(a, b);
  }
}
