package io.dgcc.parser;

import io.dgcc.parser.ast.FetchCount;
import io.dgcc.parser.ast.TextLiteral;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** How many rows to skip and to take, in any of the spellings. */
record RowLimits(@Nullable SqlNode offset, @Nullable SqlNode fetch) {
  /** The limits of a write. */
  static RowLimits read(Grammar in) {
    RowLimits limits = ofQuery(in);
    refuseVariants(limits.fetch);
    return limits;
  }

  static RowLimits ofQuery(Grammar in) {
    if (in.accept("{", "LIMIT")) {
      RowLimits limits = afterLimit(in, null);
      in.expect("}");
      return limits;
    }
    SqlNode offset = offset(in);
    return in.accept("LIMIT") ? afterLimit(in, offset) : new RowLimits(offset, fetch(in));
  }

  /** The TOP of a write. */
  static @Nullable SqlNode top(Grammar in) {
    SqlNode count = topOfQuery(in);
    refuseVariants(count);
    return count;
  }

  /** Reads TOP and its count, unless TOP is a column's name here. */
  static @Nullable SqlNode topOfQuery(Grammar in) {
    if (!in.at("TOP")) {
      return null;
    }
    int kind = in.getToken(2).kind;
    if (kind != GrammarConstants.NUMBER
        && kind != GrammarConstants.PARAMETER
        && kind != GrammarConstants.LPAREN) {
      return null;
    }
    in.expect("TOP");
    SqlNode count = in.Primary();
    return counted(count, in.accept("PERCENT"), in.accept("WITH", "TIES"));
  }

  private static RowLimits afterLimit(Grammar in, @Nullable SqlNode offset) {
    SqlNode count = in.accept("ALL") ? null : in.Expression();
    if (offset != null) {
      return new RowLimits(offset, count);
    }
    return count != null && in.accept(",")
        ? new RowLimits(count, in.Expression())
        : new RowLimits(offset(in), count);
  }

  private static @Nullable SqlNode offset(Grammar in) {
    if (!in.accept("OFFSET")) {
      return null;
    }
    SqlNode offset = in.Expression();
    in.acceptAny("ROW", "ROWS");
    return offset;
  }

  private static @Nullable SqlNode fetch(Grammar in) {
    if (!in.accept("FETCH")) {
      return null;
    } else if (!in.acceptAny("FIRST", "NEXT")) {
      throw in.unexpected("FIRST or NEXT");
    }
    SqlNode count =
        in.atAny("ROW", "ROWS") ? TextLiteral.number("1", in.getPos()) : in.Expression();
    boolean percent = in.accept("PERCENT");
    if (!in.acceptAny("ROW", "ROWS")) {
      throw in.unexpected("ROW or ROWS");
    }
    boolean withTies = in.accept("WITH", "TIES");
    if (!withTies) {
      in.expect("ONLY");
    }
    return counted(count, percent, withTies);
  }

  private static SqlNode counted(SqlNode count, boolean percent, boolean withTies) {
    return percent || withTies ? new FetchCount(count, percent, withTies) : count;
  }

  private static void refuseVariants(@Nullable SqlNode count) {
    if (count instanceof FetchCount) {
      throw TokenCursor.unsupported("PERCENT or WITH TIES in a write", count.getParserPosition());
    }
  }
}
