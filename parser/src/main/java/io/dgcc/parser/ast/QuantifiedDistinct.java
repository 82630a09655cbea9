package io.dgcc.parser.ast;

import java.util.List;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;

/**
 * {@code x IS [NOT] DISTINCT FROM ANY | SOME | ALL (query or array)}. Its second operand is a call
 * of a function that is named as the quantifier.
 */
public final class QuantifiedDistinct extends SqlBasicCall {
  public QuantifiedDistinct(SqlOperator comparison, SqlNode left, SqlCall quantifier) {
    super(comparison, List.of(left, quantifier), left.getParserPosition());
  }

  public SqlCall quantifier() {
    return operand(1);
  }

  /** Whether it is ALL, and not ANY. */
  public boolean all() {
    return quantifier().getOperator().getName().equals("ALL");
  }

  /** The query or the array. */
  public SqlNode compared() {
    return quantifier().operand(0);
  }
}
