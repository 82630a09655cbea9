package io.dgcc.server.dialect;

/**
 * A stretch of an expression that has been rewritten, with no comparison or key word outside its
 * brackets.
 *
 * @param label what PostgreSQL calls its column, as dgcc stores names
 * @param named whether the label is that of a column or a function, and so outlives a cast
 */
record Operand(int from, int to, Shape shape, String label, boolean named) {
  static final String NO_LABEL = "?COLUMN?";

  enum Shape {
    COLUMN,
    STAR,
    STRING,
    NUMBER,
    PARAMETER,
    INTERVAL,
    OTHER
  }

  Operand(int from, int to, Shape shape) {
    this(from, to, shape, NO_LABEL, false);
  }

  static Operand named(int from, int to, String label) {
    return new Operand(from, to, Shape.OTHER, label, true);
  }

  /** A value made from this one that keeps its label. */
  Operand spanning(int start, int end) {
    return new Operand(start, end, Shape.OTHER, label, named);
  }
}
