package io.dgcc.planner.query.bind;

import java.util.List;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/** One of the values of a subquery's only row, as in {@code SET (a, b) = (SELECT ...)}. */
public final class RowField extends SqlBasicCall {
  final SqlNode query;
  final int index;
  final int degree;

  public RowField(SqlNode query, int index, int degree) {
    super(SqlStdOperatorTable.SCALAR_QUERY, List.of(query), query.getParserPosition());
    this.query = query;
    this.index = index;
    this.degree = degree;
  }
}
