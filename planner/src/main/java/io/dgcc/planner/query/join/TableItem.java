package io.dgcc.planner.query.join;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.key.Access;
import io.dgcc.engine.query.access.ColumnRead;
import io.dgcc.engine.query.access.TableRead;
import io.dgcc.planner.query.condition.FrameSet;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.table.AccessGuard;
import io.dgcc.storage.table.Index;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.List;

/** One mention of a table in a FROM clause. It notes which columns are named. */
public final class TableItem implements Item {
  private final Table table;
  private final int slot;
  private final FrameSet fills;
  private long columnsRead;
  private final List<ImmutableList<Expr>> keyPrefixes = new ArrayList<>();

  public TableItem(Table table, int slot) {
    this.table = table;
    this.slot = slot;
    this.fills = FrameSet.ofSlot(slot);
  }

  public Table table() {
    return table;
  }

  public int slot() {
    return slot;
  }

  @Override
  public FrameSet fills() {
    return fills;
  }

  /** Reads a column. Every column must be asked for before the table's operator is built. */
  public Expr column(int column) {
    noteRead(column);
    return new ColumnRead(table, slot, column);
  }

  void noteRead(int column) {
    columnsRead |= AccessGuard.columnSet(column);
  }

  /** The primary-key prefixes that the chosen seeks stay within, once they are built. */
  public ImmutableList<ImmutableList<Expr>> keyPrefixes() {
    return ImmutableList.copyOf(keyPrefixes);
  }

  /** Declares a read through this index of the rows within these prefixes. */
  TableRead declare(Scope scope, Index index, List<List<Expr>> prefixes) {
    long columns = columnsRead;
    for (int part = 0; !index.isPrimary() && part < index.width(); part++) {
      columns |= AccessGuard.columnSet(index.column(part));
    }
    for (List<Expr> given : prefixes) {
      ImmutableList<Expr> prefix = ImmutableList.copyOf(given);
      keyPrefixes.add(prefix);
      scope.declare(Access.rows(table, columns, 0, prefix));
    }
    return new TableRead(table, index, slot, columns);
  }

  boolean isNullable(int column) {
    List<Column> columns = table.spec().columns();
    return column < columns.size() && columns.get(column).nullable();
  }
}
