package io.dgcc.engine.query.sort;

import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An ORDER BY, in which a parameter may give an item's position at each run.
 *
 * @param positions the items that do so, by their places among the keys
 * @param width how many columns a position can name
 */
public record SortOrder(List<SortKey> keys, Map<Integer, Position> positions, int width) {
  /**
   * A column's number from 1. As in H2, a negative one turns the direction, and NULL orders
   * nothing.
   *
   * @param placesNulls whether the place of nulls is fixed, and so does not turn with it
   */
  public record Position(Expr number, boolean placesNulls) {}

  public static DbException noSuchPosition(long number, int width) {
    return SqlState.ORDER_BY_NOT_SELECTED.error(
        "ORDER BY " + number + " is not one of the " + width + " columns of the result");
  }

  /** The order of rows of these values, for each run. */
  public Function<Frame, Comparator<@Nullable Object[]>> over(List<Expr> values) {
    if (!positions.isEmpty()) {
      return frame -> SortKey.order(keysIn(frame), values);
    }
    Comparator<@Nullable Object[]> fixed = SortKey.order(keys, values);
    return frame -> fixed;
  }

  /** The items, with the positions that parameters give in this run. */
  List<SortKey> keysIn(Frame frame) {
    List<SortKey> chosen = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      SortKey key = keys.get(i);
      Position position = positions.get(i);
      if (position == null) {
        chosen.add(key);
      } else if (position.number.eval(frame) instanceof Long number) {
        if (number == 0 || Math.abs(number) > width) {
          throw noSuchPosition(number, width);
        }
        boolean turned = number < 0;
        chosen.add(
            new SortKey(
                Math.abs(number.intValue()) - 1,
                key.descending() != turned,
                key.nullsFirst() != (turned && !position.placesNulls)));
      }
    }
    return chosen;
  }
}
