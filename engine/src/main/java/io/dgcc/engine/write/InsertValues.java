package io.dgcc.engine.write;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Frame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** INSERT of rows that are spelled out. Each row has an expression for every stored column. */
public final class InsertValues implements Write {
  private final TableRules rules;
  private final Expr[][] rows;
  private final int rowPlace;
  private final boolean gathers;

  /**
   * Makes the statement.
   *
   * @param rowPlace the first of a row's worth of places in {@link Frame#values}
   * @param readsTable whether a value may depend on the table's rows
   */
  public InsertValues(TableRules rules, List<Expr[]> rows, int rowPlace, boolean readsTable) {
    this.rules = rules;
    this.rows = rows.toArray(Expr[][]::new);
    this.rowPlace = rowPlace;
    this.gathers = readsTable && rows.size() > 1;
  }

  @Override
  public long run(Frame frame) {
    if (gathers) {
      ChangeSet changes = new ChangeSet(frame, rules);
      for (Expr[] row : rows) {
        changes.insert(row, rowPlace);
      }
      return changes.apply();
    }
    for (Expr[] row : rows) {
      frame.checkAlive();
      rules.evaluate(frame, row, rowPlace);
      rules.insert(frame, frame.values, rowPlace);
    }
    return rows.length;
  }

  @Override
  public @Nullable Term compile(Code code) {
    if (gathers || rules.delta != null) {
      return null;
    }
    for (Expr[] row : rows) {
      rules.compileInsert(code, row);
    }
    return code.constant(long.class, (long) rows.length);
  }
}
