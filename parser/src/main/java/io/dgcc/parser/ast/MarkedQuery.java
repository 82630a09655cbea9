package io.dgcc.parser.ast;

import java.util.List;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSpecialOperator;

/** A query, its only operand, with something done to its rows. It counts as a query itself. */
public final class MarkedQuery extends SqlBasicCall {
  /** What is done. */
  public enum Mark {
    FOR_UPDATE,
    SKIP_LOCKED,
    /** The rows that {@code UNIQUE} objects to: repeated ones with no null. */
    REPEATS,
    /** The same under {@code NULLS ALL DISTINCT}: repeated ones that are not all null. */
    REPEATS_UNLESS_ALL_NULL,
    /** The same under {@code NULLS NOT DISTINCT}. */
    REPEATS_WITH_NULLS
  }

  public final Mark mark;

  /** The names after {@code FOR UPDATE OF}. */
  public final List<SqlIdentifier> of;

  public MarkedQuery(Mark mark, SqlNode query, List<SqlIdentifier> of) {
    super(
        new SqlSpecialOperator(mark.name(), SqlKind.EXPLICIT_TABLE),
        List.of(query),
        query.getParserPosition());
    this.mark = mark;
    this.of = List.copyOf(of);
  }
}
