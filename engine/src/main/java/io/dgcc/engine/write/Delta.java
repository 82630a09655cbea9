package io.dgcc.engine.write;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.ImmutableIntArray;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the rows that a statement itself changes, for RETURNING and for {@code FINAL TABLE} and
 * its kin.
 *
 * @param place where in {@link Frame#values} the rows are kept
 * @param old whether an updated row is taken before the change, and an inserted one not at all
 * @param deleted whether deleted rows are taken
 * @param columns the column of the table for each value of a row, or -1 for one that nobody reads
 */
public record Delta(int place, boolean old, boolean deleted, ImmutableIntArray columns) {
  private record Gathered(List<@Nullable Object[]> rows) {}

  /** The write, which starts each run with no rows gathered. */
  public Write around(Write write) {
    return frame -> {
      frame.values[place] = new Gathered(new ArrayList<>());
      return write.run(frame);
    };
  }

  public List<@Nullable Object[]> rows(Frame frame) {
    return ((Gathered) requireNonNull(frame.values[place])).rows;
  }

  void add(Frame frame, Table table, int slot) {
    @Nullable Object[] row = new Object[columns.length()];
    Arrays.setAll(
        row, i -> columns.get(i) < 0 ? null : frame.rows().read(table, slot, columns.get(i)));
    frame.retain(row);
    rows(frame).add(row);
  }
}
