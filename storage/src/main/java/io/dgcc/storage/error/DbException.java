package io.dgcc.storage.error;

import org.jspecify.annotations.Nullable;

/** A failure with an SQLSTATE. It has no stack trace, since refusals are part of the hot path. */
public final class DbException extends RuntimeException {
  private final String sqlState;
  private final int line;
  private final int column;
  private final @Nullable Quotation quotation;

  /**
   * The values of a row that a message shows, which are not for everyone to see.
   *
   * @param values their text, in its parentheses
   */
  public record Quotation(String schema, String table, String values) {}

  public DbException(String sqlState, String message, @Nullable Throwable cause) {
    this(sqlState, message, cause, 0, 0, null);
  }

  private DbException(
      String sqlState,
      String message,
      @Nullable Throwable cause,
      int line,
      int column,
      @Nullable Quotation quotation) {
    super(message, cause, false, false);
    this.sqlState = sqlState;
    this.line = line;
    this.column = column;
    this.quotation = quotation;
  }

  /** The refusal of a feature, named as a noun phrase such as "NATURAL JOIN". */
  public static DbException unsupported(String feature) {
    return SqlState.NOT_SUPPORTED.error(feature + " is not supported");
  }

  public String sqlState() {
    return sqlState;
  }

  public boolean is(SqlState state) {
    return sqlState.equals(state.code());
  }

  /** The line of the SQL text at fault, from 1, or 0 if the failure has no place. */
  public int line() {
    return line;
  }

  public int column() {
    return column;
  }

  /** This failure placed in the SQL text, unless it already has a place. */
  public DbException at(int line, int column) {
    if (this.line > 0 || line <= 0) {
      return this;
    }
    String placed = getMessage() + " at line " + line + ", column " + column;
    return new DbException(sqlState, placed, getCause(), line, column, quotation);
  }

  /** This failure, known to show values of a row. */
  public DbException quoting(Quotation shown) {
    return new DbException(sqlState, String.valueOf(getMessage()), getCause(), line, column, shown);
  }

  public @Nullable Quotation quotation() {
    return quotation;
  }

  /** This failure without the values of its {@link #quotation}. */
  public DbException unquoted() {
    return quotation == null
        ? this
        : new DbException(
            sqlState,
            String.valueOf(getMessage()).replace(quotation.values, "(hidden)"),
            null,
            line,
            column,
            null);
  }
}
