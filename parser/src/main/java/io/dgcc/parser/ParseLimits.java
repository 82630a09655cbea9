package io.dgcc.parser;

/** The limits on SQL text. */
public final class ParseLimits {
  /** Characters in one statement. */
  public static final int STATEMENT_LENGTH = 64 << 20;

  /** Words, literals and symbols in one statement. */
  public static final int STATEMENT_TOKENS = 2_000_000;

  public static final int PARAMETERS = 100_000;

  /** Parentheses, calls, signs and routine statements inside one another. */
  public static final int NESTING = 200;

  /** Queries inside one another. */
  public static final int QUERY_NESTING = 64;

  /** Levels of operators in one query or expression; {@code a + b + c} has two. */
  public static final int TREE_DEPTH = 500;

  /** Digits of a hexadecimal, octal or binary number. */
  public static final int RADIX_DIGITS = 1_000;

  private ParseLimits() {}
}
