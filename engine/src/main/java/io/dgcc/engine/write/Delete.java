package io.dgcc.engine.write;

import com.google.common.primitives.ImmutableIntArray;
import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.access.Probe;
import io.dgcc.storage.table.RowView;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Table;
import org.jspecify.annotations.Nullable;

/** A DELETE from a table that no foreign key refers to. It keeps only the slots of its rows. */
public final class Delete implements Write {
  private final Table table;
  private final Operator search;
  private final int slotPlace;
  private final boolean singleRow;

  /** Makes a statement whose search puts each row at {@code slotPlace} in {@link Frame#slots}. */
  public Delete(Table table, Operator search, int slotPlace, boolean singleRow) {
    this.table = table;
    this.search = search;
    this.slotPlace = slotPlace;
    this.singleRow = singleRow;
  }

  @Override
  public long run(Frame frame) {
    if (singleRow) {
      boolean found =
          search instanceof Probe probe
              ? probe.findToChange(frame)
              : !search.run(frame, row -> false);
      if (!found || !take(frame)) {
        return 0;
      }
      frame.rows().delete(table, frame.slots[slotPlace]);
      return 1;
    }
    ImmutableIntArray.Builder found = ImmutableIntArray.builder();
    search.run(
        frame,
        row -> {
          if (take(row)) {
            found.add(row.slots[slotPlace]);
          }
          return true;
        });
    ImmutableIntArray slots = found.build();
    for (int i = 0; i < slots.length(); i++) {
      frame.checkAlive();
      frame.rows().delete(table, slots.get(i));
    }
    return slots.length();
  }

  private boolean take(Frame frame) {
    return frame.rows().take(table, frame.slots[slotPlace], RowView.Purpose.CHANGE);
  }

  @Override
  public @Nullable Term compile(Code code) {
    if (!(search instanceof Probe probe)) {
      return null;
    }
    Term.Local count = code.let(code.constant(long.class, 0L));
    code.when(
        true,
        probe.compileFind(code),
        () -> {
          code.run(
              RowWriter.class, "delete", code.rows, table, code.element(code.slots, slotPlace));
          code.set(count, 1L);
        });
    return count;
  }
}
