package io.dgcc.parser.ast;

import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlWindow;

/** A window whose frame is counted in {@code GROUPS} of peers. */
public final class GroupsWindow extends SqlWindow {
  public GroupsWindow(SqlWindow window) {
    super(
        window.getParserPosition(),
        null,
        window.getRefName(),
        window.getPartitionList(),
        window.getOrderList(),
        SqlLiteral.createBoolean(false, window.getParserPosition()),
        window.getLowerBound(),
        window.getUpperBound(),
        null,
        window.getExclude());
  }
}
