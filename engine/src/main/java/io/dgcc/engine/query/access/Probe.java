package io.dgcc.engine.query.access;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.code.Term;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.Tuple;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.RowWriter;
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
  public String describe() {
    return "probe " + read.describe(key.size()) + (condition == null ? "" : ", filtered");
  }
}
