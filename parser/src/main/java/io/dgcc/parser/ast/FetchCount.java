package io.dgcc.parser.ast;

import java.util.List;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSpecialOperator;

/** The count of {@code FETCH} or {@code TOP}, if it has {@code PERCENT} or {@code WITH TIES}. */
public final class FetchCount extends SqlBasicCall {
  private static final SqlOperator FETCH = new SqlSpecialOperator("FETCH", SqlKind.OTHER);

  public final boolean percent;
  public final boolean withTies;

  public FetchCount(SqlNode count, boolean percent, boolean withTies) {
    super(FETCH, List.of(count), count.getParserPosition());
    this.percent = percent;
    this.withTies = withTies;
  }
}
