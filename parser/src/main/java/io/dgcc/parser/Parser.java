package io.dgcc.parser;

import org.apache.calcite.sql.SqlNode;

/** Parses SQL text. Thread-safe. Every refusal is a {@link ParseFailure}. */
public final class Parser {
  private Parser() {}

  /** Parses one statement, which may end with a semicolon. */
  public static Parsed parse(String sql) {
    throw new ParseFailure(ParseFailure.Kind.UNSUPPORTED, "Parsing", 1, 1);
  }

  /** Parses one expression, such as a column's default or a check. */
  public static SqlNode parseExpression(String sql) {
    throw new ParseFailure(ParseFailure.Kind.UNSUPPORTED, "Parsing", 1, 1);
  }
}
