package io.dgcc.storage.error;

/** The named limits on what users may ask for. {@code docs/sql.md} lists them. */
public final class Limits {
  /** Characters in a string, or bytes in a binary value. */
  public static final int VALUE_LENGTH = 64 << 20;

  /** Characters in a regular expression, or in a format for dates or numbers. */
  public static final int PATTERN_LENGTH = 10_000;

  public static final int ARRAY_ELEMENTS = 65_536;
  public static final int DECIMAL_DIGITS = 100_000;

  /** The largest power of ten, up or down, in a DECFLOAT value. */
  public static final int DECFLOAT_EXPONENT = 100_000;

  public static final int TABLE_COLUMNS = 1_000;
  public static final int TABLE_ROWS = 2_000_000_000;
  public static final int TABLE_INDEXES = 256;
  public static final int INDEX_COLUMNS = 32;

  /** One row's key in one index: a byte for each ASCII character, three for any other. */
  public static final int INDEX_KEY_BYTES = 1 << 20;

  public static final int NAME_LENGTH = 256;

  /** Procedures and functions calling one another. */
  public static final int CALL_DEPTH = 32;

  /** Loop rounds unrolled for one call; a call with more runs as one piece with wider keys. */
  public static final int UNROLLED_ROUNDS = 1_000;

  /** Rows that one write declares keys for one by one; with more, it declares their table. */
  public static final int KEYED_ROWS = 128;

  public static final int RESULT_COLUMNS = 16_384;

  /** Joins in one statement, with those of the views and WITH queries that it reads. */
  public static final int JOINS = 256;

  /** Query blocks in one statement, counting a view or WITH query each time that it is named. */
  public static final int QUERY_BLOCKS = 10_000;

  /** Queries inside one another, through views too. */
  public static final int QUERY_DEPTH = 64;

  /**
   * Levels of one expression, through subqueries and views too: one for each operator of a chain
   * such as {@code a + b + c}, and four for any other nesting.
   */
  public static final int EXPRESSION_DEPTH = 1_000;

  /** Operators and operands in a comparison of rows or a CASE, with what it repeats written out. */
  public static final int EXPRESSION_NODES = 1_000_000;

  /** The {@code @} variables of one connection. */
  public static final int SESSION_VARIABLES = 10_000;

  private Limits() {}
}
