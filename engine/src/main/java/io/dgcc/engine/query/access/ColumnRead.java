package io.dgcc.engine.query.access;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.code.Unboxed;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.expr.RowBatch;
import io.dgcc.engine.expr.Value;
import io.dgcc.engine.vector.ConstantVector;
import io.dgcc.engine.vector.Vector;
import io.dgcc.storage.table.RowWriter;
import io.dgcc.storage.table.Table;
import org.jspecify.annotations.Nullable;

/** A column of the row that a slot stands on; null where an outer join found no row. */
public final class ColumnRead extends Expr {
  private final Table table;
  private final int slot;
  private final int column;

  /** Reads from the row in {@code Frame.slots[slot]}. The column may be a hidden one. */
  public ColumnRead(Table table, int slot, int column) {
    super(table.rows().type(column));
    this.table = table;
    this.slot = slot;
    this.column = column;
  }

  public Table table() {
    return table;
  }

  public int slot() {
    return slot;
  }

  public int column() {
    return column;
  }

  @Override
  public Dependency dependency() {
    return Dependency.DATA;
  }

  @Override
  public @Nullable Object eval(Frame frame) {
    int row = frame.slots[slot];
    return row < 0 ? null : frame.rows().read(table, row, column);
  }

  @Override
  protected Vector computeAll(RowBatch batch, Frame frame) {
    return batch.variesIn(slot)
        ? Vector.ofCells(
            table.rows(),
            column,
            frame.ahead().view().cells(table, batch.slot(slot, frame), column))
        : new ConstantVector(eval(frame), batch.size());
  }

  /** Generated code has no outer joins, so there is a row. */
  @Override
  public Value compile(Code code) {
    Term row = code.element(code.slots, slot);
    int scale = Value.scaleOf(type());
    return scale == Value.BOXED
        ? Value.boxed(code.call(RowWriter.class, "read", code.rows, table, row, column))
        : new Value(
            code.call(
                Unboxed.class,
                "ofCell",
                code.call(RowWriter.class, "cell", code.rows, table, row, column)),
            scale);
  }
}
