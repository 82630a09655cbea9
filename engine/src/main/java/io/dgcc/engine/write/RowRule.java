package io.dgcc.engine.write;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.table.Table;
import java.util.Arrays;

/** A constraint that one row keeps or breaks. The row is at its table's slot place. */
abstract sealed class RowRule permits CheckRule, ParentRule {
  /** The columns that the rule reads. */
  final int[] columns;

  RowRule(int[] columns) {
    this.columns = columns;
  }

  /** The rules that a change of these columns could break. */
  static RowRule[] concerning(RowRule[] rules, int[] changed) {
    return Arrays.stream(rules)
        .filter(rule -> Columns.overlap(rule.columns, changed))
        .toArray(RowRule[]::new);
  }

  abstract void verify(Frame frame, Table table, int slot);

  /** Writes a test that is true only if the row keeps the rule, and returns its outcome. */
  abstract Term compile(Code code);
}
