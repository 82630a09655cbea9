package io.dgcc.engine.expr;

import io.dgcc.engine.vector.Picks;

/** The rows of a batch for which an expression that evaluates its operands in turn goes on. */
public final class Undecided {
  private final RowBatch whole;
  private RowBatch batch;
  private int[] rows;

  public Undecided(RowBatch whole) {
    this.whole = whole;
    batch = whole;
    rows = Picks.range(0, whole.size());
  }

  public boolean isEmpty() {
    return rows.length == 0;
  }

  /** The rows that are left, if any is. */
  public RowBatch batch() {
    if (batch.size() != rows.length) {
      batch = whole.pick(rows);
    }
    return batch;
  }

  /** Where they are in the whole batch. */
  public int[] rows() {
    return rows;
  }

  /** Goes on with only some of those that are left. */
  public void keep(int[] kept) {
    if (kept.length < rows.length) {
      rows = Picks.compose(rows, kept);
    }
  }

  public void drop(int[] decided) {
    keep(Picks.others(decided, rows.length));
  }
}
