package io.dgcc.parser;

import org.apache.calcite.sql.SqlBinaryOperator;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlPostfixOperator;
import org.apache.calcite.sql.SqlSpecialOperator;

/**
 * The commonest operators, with the names, kinds and precedence of Calcite's. Its own table takes a
 * fifth of a second to load, most of it for rules of typing that dgcc never asks.
 */
final class Operators {
  static final SqlOperator AS = new SqlSpecialOperator("AS", SqlKind.AS, 20);
  static final SqlOperator DESC =
      new SqlPostfixOperator("DESC", SqlKind.DESCENDING, 20, null, null, null);
  static final SqlOperator OR = binary("OR", SqlKind.OR, 22);
  static final SqlOperator AND = binary("AND", SqlKind.AND, 24);
  static final SqlOperator EQUALS = binary("=", SqlKind.EQUALS, 30);
  static final SqlOperator NOT_EQUALS = binary("<>", SqlKind.NOT_EQUALS, 30);
  static final SqlOperator LESS_THAN = binary("<", SqlKind.LESS_THAN, 30);
  static final SqlOperator LESS_THAN_OR_EQUAL = binary("<=", SqlKind.LESS_THAN_OR_EQUAL, 30);
  static final SqlOperator GREATER_THAN = binary(">", SqlKind.GREATER_THAN, 30);
  static final SqlOperator GREATER_THAN_OR_EQUAL = binary(">=", SqlKind.GREATER_THAN_OR_EQUAL, 30);
  static final SqlOperator PLUS = binary("+", SqlKind.PLUS, 40);
  static final SqlOperator MINUS = binary("-", SqlKind.MINUS, 40);
  static final SqlOperator MULTIPLY = binary("*", SqlKind.TIMES, 60);
  static final SqlOperator DIVIDE = binary("/", SqlKind.DIVIDE, 60);
  static final SqlOperator PERCENT_REMAINDER = binary("%", SqlKind.MOD, 60);
  static final SqlOperator CONCAT = binary("||", SqlKind.OTHER, 60);

  private Operators() {}

  private static SqlOperator binary(String name, SqlKind kind, int precedence) {
    return new SqlBinaryOperator(name, kind, precedence, true, null, null, null);
  }
}
