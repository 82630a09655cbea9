package io.dgcc.parser.ast;

import org.apache.calcite.sql.SqlJoin;

/** {@code JOIN IN PLACE}, whose shared columns stay where the left side has them. */
public final class InPlaceJoin extends SqlJoin {
  public InPlaceJoin(SqlJoin join) {
    super(
        join.getParserPosition(),
        join.getLeft(),
        join.isNaturalNode(),
        join.getJoinTypeNode(),
        join.getRight(),
        join.getConditionTypeNode(),
        join.getCondition());
  }
}
