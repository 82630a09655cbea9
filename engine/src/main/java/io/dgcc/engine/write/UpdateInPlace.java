package io.dgcc.engine.write;

import com.google.common.primitives.Ints;
import io.dgcc.engine.code.Term;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.access.Probe;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.RowView;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An UPDATE that changes each row as soon as it is found, with no allocation. The rows keep their
 * primary keys and no others change with them. Either there is one row at most, or neither the
 * search nor the new values can notice a change.
 */
public final class UpdateInPlace implements Write, Operator.Receiver {
  private final TableRules rules;
  private final Table table;
  private final Operator search;
  private final int slotPlace;
  private final int[] columns;
  private final long columnSet;
  private final Expr[] values;
  private final Addend[] addends;
  private final int valuePlace;
  private final int countPlace;
  private final int[] indexes;
  private final RowRule[] checks;
  private final RowRule[] parents;

  /** Which of the assignments are to indexed columns. */
  private final int[] keyed;

  /**
   * Makes the statement.
   *
   * @param slotPlace where in {@link Frame#slots} the search puts each row
   * @param valuePlace the first of a place in {@link Frame#values} for each assignment
   * @param countPlace a place in {@link Frame#slots}
   */
  public UpdateInPlace(
      TableRules rules,
      Operator search,
      int slotPlace,
      Assignments assignments,
      int valuePlace,
      int countPlace) {
    this.rules = rules;
    this.table = rules.table;
    this.search = search;
    this.slotPlace = slotPlace;
    this.columns = assignments.columns;
    this.columnSet = Columns.setOf(columns);
    this.values = assignments.values;
    this.addends = assignments.addends;
    this.valuePlace = valuePlace;
    this.countPlace = countPlace;
    checks = RowRule.concerning(rules.checks, columns);
    parents = RowRule.concerning(rules.parents, columns);
    List<Index> all = table.indexes();
    indexes =
        IntStream.range(1, all.size())
            .filter(i -> Columns.overlap(all.get(i).columns(), columns))
            .toArray();
    keyed =
        IntStream.range(0, columns.length)
            .filter(i -> all.stream().anyMatch(index -> Ints.contains(index.columns(), columns[i])))
            .toArray();
  }

  @Override
  public long run(Frame frame) {
    frame.slots[countPlace] = 0;
    if (!(search instanceof Probe probe)) {
      search.run(frame, this);
    } else if (probe.findToChange(frame)) {
      accept(frame);
    }
    return frame.slots[countPlace];
  }

  @Override
  public @Nullable Term compile(Code code) {
    if (!(search instanceof Probe probe) || !keepsKeys()) {
      return null;
    }
    Term.Local count = code.let(code.constant(long.class, 0L));
    code.when(
        true,
        probe.compileFind(code),
        () -> {
          Term slot = code.let(code.element(code.slots, slotPlace));
          if (addends.length == 0) {
            compileWrite(code, slot);
          } else {
            compileAddition(code, slot);
          }
          code.set(count, 1L);
        });
    return count;
  }

  boolean keepsKeys() {
    return keyed.length == 0;
  }

  void compileWrite(Code code, Term slot) {
    List<Value> row = rules.compileValues(code, columns, values);
    rules.compileStores(code, "write", slot, columns, row);
    rules.compileRules(code, checks, slot);
  }

  private void compileAddition(Code code, Term slot) {
    Term sum = code.let(code.call(RowWriter.class, "sumOf", code.rows, table, slot, columnSet));
    code.branch(
        List.of(code.call(Unboxed.class, "isSlot", sum)),
        branch -> {
          if (branch == 0) {
            code.bailingOut(
                () ->
                    Arrays.stream(addends)
                        .forEach(addend -> addend.compile(code, sum, table, slot)));
          } else {
            compileWrite(code, slot);
          }
        });
  }

  @Override
  public boolean accept(Frame frame) {
    int slot = frame.slots[slotPlace];
    if (!frame.rows().take(table, slot, RowView.Purpose.CHANGE)) {
      return true;
    }
    int sum = addends.length == 0 ? -1 : frame.rows().sumOf(table, slot, columnSet);
    if (sum < 0) {
      write(frame, slot);
    } else {
      for (Addend addend : addends) {
        addend.add(frame, sum, table, slot);
      }
    }
    frame.slots[countPlace]++;
    return true;
  }

  private void write(Frame frame, int slot) {
    for (int i = 0; i < values.length; i++) {
      Object value = values[i].eval(frame);
      rules.requireValue(columns[i], value);
      frame.values[valuePlace + i] = value;
    }
    RowWriter rows = frame.rows();
    boolean rekeyed = keyed.length > 0 && changesKey(frame, slot);
    for (int i = 0; rekeyed && i < indexes.length; i++) {
      rows.unlink(table, indexes[i], slot);
    }
    for (int i = 0; i < columns.length; i++) {
      rows.write(table, slot, columns[i], frame.values[valuePlace + i]);
    }
    rules.verify(frame, checks, slot);
    if (rekeyed) {
      for (int index : indexes) {
        rows.link(table, index, slot);
      }
      rules.verify(frame, parents, slot);
    }
  }

  private boolean changesKey(Frame frame, int slot) {
    for (int i : keyed) {
      if (!Objects.deepEquals(
          frame.values[valuePlace + i], frame.rows().read(table, slot, columns[i]))) {
        return true;
      }
    }
    return false;
  }
}
