package io.dgcc.engine.query.access;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import io.dgcc.engine.expr.CallContext;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.logic.And;
import io.dgcc.engine.function.logic.Or;
import io.dgcc.engine.query.Temporary;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.row.Row;
import io.dgcc.storage.table.RowWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The part of a scan's condition that can be tested on one row of its table, by any thread and at
 * any time. Every row that meets the whole condition meets this part.
 */
final class HeldCondition {
  private final Supplier<Parts> parts;
  private final int slot;

  /**
   * What can be tested, and the places in the frame that it reads.
   *
   * @param whole whether the test is all of the condition
   * @param outer the columns of other tables
   */
  private record Parts(
      @Nullable Part test, boolean whole, BitSet places, List<ColumnRead> outer, int slotCount) {}

  private interface Part {
    boolean mayHold(Frame frame);
  }

  HeldCondition(Expr condition, int slot) {
    this.slot = slot;
    this.parts = Suppliers.memoize(() -> split(condition));
  }

  private Parts split(Expr condition) {
    BitSet places = new BitSet();
    List<ColumnRead> outer = new ArrayList<>();
    Part test = widened(condition, places, outer);
    int slotCount = 1 + outer.stream().mapToInt(ColumnRead::slot).reduce(slot, Math::max);
    return new Parts(test, isOfOneRow(condition), places, outer, slotCount);
  }

  /** A test that is true wherever the condition is, or null if there is only TRUE. */
  private @Nullable Part widened(Expr condition, BitSet places, List<ColumnRead> outer) {
    if (isOfOneRow(condition)) {
      collect(condition, places, outer);
      return condition::test;
    } else if (!(condition instanceof And || condition instanceof Or)) {
      return null;
    }
    List<Part> operands = new ArrayList<>();
    for (Expr operand : condition.operands()) {
      Part part = widened(operand, places, outer);
      if (part != null) {
        operands.add(part);
      } else if (condition instanceof Or) {
        return null;
      }
    }
    return condition instanceof Or
        ? frame -> operands.stream().anyMatch(part -> part.mayHold(frame))
        : frame -> operands.stream().allMatch(part -> part.mayHold(frame));
  }

  private static boolean isOfOneRow(Expr node) {
    return node instanceof ColumnRead
        || node instanceof Temporary
        || (node.dependency() == Expr.Dependency.NONE
            && node.operands().stream().allMatch(HeldCondition::isOfOneRow));
  }

  private void collect(Expr node, BitSet places, List<ColumnRead> outer) {
    if (node instanceof Variable variable) {
      places.set(variable.place());
    } else if (node instanceof Temporary temporary) {
      places.set(temporary.place());
    } else if (node instanceof ColumnRead column && column.slot() != slot) {
      outer.add(column);
    }
    node.operands().forEach(operand -> collect(operand, places, outer));
  }

  /** The test, with the values that the frame has now for all but the row; null if it is TRUE. */
  @Nullable Predicate<Row> bind(Frame frame) {
    Parts known = parts.get();
    // A replay evaluates all of the condition on a row that was passed over, and the rest of it may
    // draw or fail.
    return known.test == null || (!known.whole && frame.rows().isDigesting())
        ? null
        : new Bound(known, known.test, frame);
  }

  private final class Bound implements Predicate<Row>, RowWriter.Source {
    private final Parts known;
    private final Part test;
    private final @Nullable Object[] values;
    private final @Nullable Object[] outerValues;
    private final CallContext context;
    private @Nullable Frame frame;
    private @Nullable Row row;

    Bound(Parts known, Part test, Frame running) {
      this.known = known;
      this.test = test;
      values = Arrays.copyOf(running.values, known.places.length());
      outerValues = new Object[known.outer.size()];
      Arrays.setAll(outerValues, i -> known.outer.get(i).eval(running));
      context = running.frozenContext();
    }

    /** A row on which the condition fails counts, since the search would have failed there. */
    @Override
    public synchronized boolean test(Row candidate) {
      if (frame == null) {
        frame = Frame.forTesting(RowWriter.reading(this), values, known.slotCount);
      }
      frame.enter(context);
      row = candidate;
      try {
        return test.mayHold(frame);
      } catch (DbException | StackOverflowError failure) {
        return true;
      } finally {
        row = null;
      }
    }

    @Override
    public @Nullable Object read(int source, int column) {
      for (int i = 0; source != slot && i < outerValues.length; i++) {
        if (known.outer.get(i).slot() == source && known.outer.get(i).column() == column) {
          return outerValues[i];
        }
      }
      return requireNonNull(row).get(column);
    }
  }
}
