package io.dgcc.engine.query.access;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.code.Term;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Filter;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.Tuple;
import io.dgcc.engine.query.batch.BatchStep;
import io.dgcc.engine.vector.LongVector;
import io.dgcc.engine.vector.Picks;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.SnapshotView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks up the one row with a whole key of a unique index. It allocates nothing. */
public final class Probe implements Operator {
  private final TableRead read;
  private final Tuple key;
  private final int keyPlace;
  private final @Nullable Expr condition;

  /** Makes a probe that puts the key in the frame from {@code keyPlace} on. */
  public Probe(TableRead read, List<Expr> key, int keyPlace, @Nullable Expr condition) {
    this.read = read;
    this.key = new Tuple(key);
    this.keyPlace = keyPlace;
    this.condition = condition;
  }

  public Index index() {
    return read.index();
  }

  /** The parts of the key, and the condition. */
  public List<Expr> expressions() {
    return condition == null
        ? key.parts()
        : ImmutableList.<Expr>builder().addAll(key.parts()).add(condition).build();
  }

  /** Stands on the row, if there is one and it meets the condition. */
  public boolean find(Frame frame) {
    return find(frame, false);
  }

  /** {@link #find}, for a statement that changes the row if it stands on one. */
  public boolean findToChange(Frame frame) {
    return find(frame, condition == null);
  }

  private boolean find(Frame frame, boolean toChange) {
    if (!key.store(frame, keyPlace)) {
      return false;
    }
    RowWriter rows = frame.rows();
    int row =
        toChange
            ? rows.findToChange(read.table(), read.index(), frame.values, keyPlace, read.columns())
            : rows.find(read.table(), read.index(), frame.values, keyPlace, read.columns());
    frame.slots[read.slot()] = row;
    return row >= 0 && (condition == null || condition.test(frame));
  }

  /** Code for {@link #find}. */
  public Term compileFind(Code code) {
    return code.block(
        boolean.class,
        () -> {
          Term row =
              new KeyLookup(read.table(), read.index(), read.columns()).compile(code, key.parts());
          code.setElement(code.slots, read.slot(), row);
          Term found = code.call(Unboxed.class, "isSlot", row);
          return condition == null
              ? found
              : code.first(
                  boolean.class, List.of(found), List.of(condition.compileTest(code), false));
        });
  }

  @Override
  public boolean run(Frame frame, Receiver receiver) {
    return !find(frame) || receiver.accept(frame);
  }

  @Override
  public RowShape fills() {
    return RowShape.ofSlot(read.slot());
  }

  @Override
  public void addSteps(List<BatchStep> steps) {
    steps.add(
        (in, frame, out) -> {
          int[] slots = findAll(key.evalAll(in, frame), in.size(), frame.ahead().view());
          int[] rows = Picks.present(slots);
          return rows.length == 0 || out.accept(in.withSlot(read.slot(), slots).keep(rows));
        });
    if (condition != null) {
      steps.add(Filter.step(condition));
    }
  }

  private int[] findAll(Vector[] parts, int size, SnapshotView view) {
    long[][] integers = read.index().isPrimary() ? integers(parts) : null;
    if (integers != null) {
      return view.findAll(read.table(), integers, size);
    }
    int[] slots = new int[size];
    for (int row = 0; row < size; row++) {
      @Nullable Object[] values = Vector.row(parts, row);
      slots[row] =
          Tuple.hasNull(values)
              ? -1
              : view.find(read.table(), read.index(), values, 0, read.columns(), false);
    }
    return slots;
  }

  private long @Nullable [][] integers(Vector[] parts) {
    long[][] integers = new long[parts.length][];
    for (int part = 0; part < parts.length; part++) {
      LongVector numbers = read.index().type(part).kind().isInteger() ? parts[part].longs() : null;
      if (numbers == null) {
        return null;
      }
      integers[part] = numbers.values();
    }
    return integers;
  }

  @Override
  public String describe() {
    return "probe " + read.describe(key.size()) + (condition == null ? "" : ", filtered");
  }
}
