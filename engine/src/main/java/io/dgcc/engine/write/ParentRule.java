package io.dgcc.engine.write;

import io.dgcc.engine.code.Term;
import io.dgcc.engine.expr.Code;
import io.dgcc.engine.expr.Frame;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.table.Table;

/** A foreign key as its child sees it: the row at the table's slot place needs a parent. */
public final class ParentRule extends RowRule {
  private final String name;
  private final Lookup parent;

  public ParentRule(String name, int[] columns, Lookup parent) {
    super(columns);
    this.name = name;
    this.parent = parent;
  }

  @Override
  void verify(Frame frame, Table table, int slot) {
    if (parent.exists(frame)) {
      return;
    }
    for (int column : columns) {
      if (frame.rows().read(table, slot, column) == null) {
        return;
      }
    }
    Columns.Shown key = Columns.show(frame, table, slot, columns);
    throw SqlState.PARENT_ROW_MISSING
        .error(
            "Foreign key \"%s\" is violated: %s has no parent row in %s"
                .formatted(name, key, parent.table().spec().name()))
        .quoting(key.quotation());
  }

  @Override
  Term compile(Code code) {
    return parent.compileFound(code);
  }
}
