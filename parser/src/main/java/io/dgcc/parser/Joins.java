package io.dgcc.parser;

import io.dgcc.parser.ast.InPlaceJoin;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Builds joins. A "chain" is a table, {@code first}, with the joins that follow it.
 *
 * <p>H2 lets an ON condition name any table before it, so a chain is joined to what precedes it
 * through its first table wherever that gives the same rows.
 */
final class Joins {
  private Joins() {}

  static SqlJoin of(
      SqlNode left,
      SqlLiteral natural,
      SqlLiteral type,
      SqlNode right,
      JoinConditionType conditionType,
      @Nullable SqlNode condition) {
    SqlParserPos pos = type.getParserPosition();
    return new SqlJoin(pos, left, natural, type, right, conditionType.symbol(pos), condition);
  }

  /** Only a join with shared columns has any to leave in place. */
  static SqlNode placed(SqlNode node, boolean inPlace) {
    return inPlace && node instanceof SqlJoin join && sharesColumns(join)
        ? new InPlaceJoin(join)
        : node;
  }

  private static boolean sharesColumns(SqlJoin join) {
    return join.isNatural() || join.getConditionType() == JoinConditionType.USING;
  }

  static SqlNode comma(SqlNode left, SqlLiteral type, SqlNode first, SqlNode chain) {
    return attach(plain(left, type, chain, JoinConditionType.NONE, null), first);
  }

  /** H2 lets a join go without ON, and then pairs every row with every row. */
  static SqlNode withoutCondition(SqlNode left, SqlLiteral type, SqlNode first, SqlNode chain) {
    SqlJoin join =
        plain(
            left,
            type,
            chain,
            JoinConditionType.ON,
            SqlLiteral.createBoolean(true, type.getParserPosition()));
    return join.getJoinType() == JoinType.INNER ? attach(join, first) : join;
  }

  private static SqlJoin plain(
      SqlNode left,
      SqlLiteral type,
      SqlNode right,
      JoinConditionType conditionType,
      @Nullable SqlNode condition) {
    return of(
        left,
        SqlLiteral.createBoolean(false, type.getParserPosition()),
        type,
        right,
        conditionType,
        condition);
  }

  /**
   * Turns {@code left × (first JOIN b)} into {@code (left × first) JOIN b}, if that means the same.
   */
  private static SqlNode attach(SqlJoin product, SqlNode first) {
    SqlNode chain = product.getRight();
    SqlJoin innermost = null;
    for (SqlNode node = chain;
        !node.equals(first) && node instanceof SqlJoin join;
        node = join.getLeft()) {
      if (join.getJoinType() == JoinType.RIGHT
          || join.getJoinType() == JoinType.FULL
          || sharesColumns(join)) {
        return product;
      }
      innermost = join;
    }
    if (innermost == null) {
      return product;
    }
    product.setRight(innermost.getLeft());
    innermost.setLeft(product);
    return chain;
  }
}
