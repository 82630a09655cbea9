package io.dgcc.planner.query.bind;

import io.dgcc.engine.expr.Expr;
import io.dgcc.planner.query.condition.FrameSet;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.TableItem;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;

/**
 * What a query does with the rows that it finds.
 *
 * @param of the names after {@code OF}
 */
public record Locking(boolean holds, boolean skipsLocked, List<SqlIdentifier> of) {
  public static final Locking NONE = new Locking(false, false, List.of());
  public static final Locking FOR_UPDATE = new Locking(true, false, List.of());

  public static Locking skippingLocked(List<SqlIdentifier> of) {
    return new Locking(true, true, of);
  }

  JoinGroup hold(JoinGroup rows, Names names) {
    return holds ? rows.held(tables(rows, names), skipsLocked) : rows;
  }

  /**
   * The tables whose rows are held. Jobs must not be skipped for a row that they merely share, so
   * SKIP LOCKED takes only those that OF names, or else those that no outer join makes optional.
   */
  List<TableItem> tables(JoinGroup rows, Names names) {
    if (!skipsLocked) {
      return rows.tables();
    }
    List<Expr> named = new ArrayList<>();
    for (Names.Range range : names.ranges()) {
      if (of.stream().anyMatch(name -> range.isNamed(name.names))) {
        range.columns().forEach(column -> named.add(column.term().get().toExpr()));
      }
    }
    FrameSet slots = FrameSet.readBy(named);
    return named.isEmpty()
        ? rows.innerTables()
        : rows.tables().stream().filter(table -> table.fills().meets(slots)).toList();
  }
}
