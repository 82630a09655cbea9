package io.dgcc.parser;

/** SQL text that was refused. The message is one line and ends with the place. */
public final class ParseFailure extends RuntimeException {
  /** Why the text was refused. */
  public enum Kind {
    SYNTAX,
    BAD_ESCAPE,
    UNSUPPORTED,
    TOO_COMPLEX,
    TOO_LARGE
  }

  private final Kind kind;
  private final int line;
  private final int column;

  public ParseFailure(Kind kind, String cause, int line, int column) {
    super(cause + " at line " + line + ", column " + column);
    this.kind = kind;
    this.line = line;
    this.column = column;
  }

  public Kind kind() {
    return kind;
  }

  /** Counts from 1. */
  public int line() {
    return line;
  }

  /** Counts UTF-16 units from 1. */
  public int column() {
    return column;
  }
}
