package io.dgcc.engine.write;

import static java.util.Objects.requireNonNull;

import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gathers the rows that a statement itself changes, for {@code FINAL TABLE} or {@code OLD TABLE}.
 *
 * @param place where in {@link Frame#values} the rows are kept
 * @param old whether they are taken before the change, and not after it
 */
public record Delta(int place, boolean old) {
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
    @Nullable Object[] row = new Object[table.spec().columns().size()];
    Arrays.setAll(row, column -> frame.rows().read(table, slot, column));
    frame.retain(row);
    rows(frame).add(row);
  }
}
