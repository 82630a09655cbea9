package io.dgcc.engine.write;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.storage.type.Ordering;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of an UPDATE or a DELETE with ORDER BY. Of each, it keeps only the slot. */
public final class SortedRows implements Operator {
  /** One item of the order, which is evaluated while the search stands on a row. */
  public record Key(Expr value, boolean descending, boolean nullsFirst) {}

  private final Operator search;
  private final int slotPlace;
  private final List<Key> keys;
  private final Comparator<@Nullable Object[]> order;

  public SortedRows(Operator search, int slotPlace, List<Key> keys) {
    this.search = search;
    this.slotPlace = slotPlace;
    this.keys = keys;
    List<Comparator<Object>> values =
        keys.stream().map(key -> Ordering.of(key.value.type())).toList();
    order =
        (first, second) -> {
          int sign = 0;
          for (int i = 0; sign == 0 && i < keys.size(); i++) {
            sign = compare(keys.get(i), values.get(i), first[i], second[i]);
          }
          return sign;
        };
  }

  private static int compare(
      Key key, Comparator<Object> values, @Nullable Object a, @Nullable Object b) {
    if (a == null || b == null) {
      return Boolean.compare(a != null, b != null) * (key.nullsFirst ? 1 : -1);
    }
    return key.descending ? values.compare(b, a) : values.compare(a, b);
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    search.run(
        frame,
        found -> {
          @Nullable Object[] row = new Object[keys.size() + 1];
          for (int i = 0; i < keys.size(); i++) {
            row[i] = keys.get(i).value.eval(found);
          }
          row[keys.size()] = (long) found.slots[slotPlace];
          found.retain(row);
          return rows.add(row);
        });
    rows.sort(order);
    for (@Nullable Object[] row : rows) {
      frame.checkAlive();
      frame.slots[slotPlace] = ((Long) requireNonNull(row[keys.size()])).intValue();
      if (!receiver.accept(frame)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public String describe() {
    return "sort";
  }
}
