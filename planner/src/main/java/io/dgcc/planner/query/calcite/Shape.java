package io.dgcc.planner.query.calcite;

/** A tree of joins, whose leaves are the numbers of sources. It does not say which side leads. */
public sealed interface Shape {
  /** Its lowest number. */
  int first();

  /** One source. */
  record Leaf(int first) implements Shape {}

  /** A join, with the lowest number on its left. */
  record Pair(Shape left, Shape right) implements Shape {
    public static Pair of(Shape a, Shape b) {
      return a.first() < b.first() ? new Pair(a, b) : new Pair(b, a);
    }

    @Override
    public int first() {
      return left.first();
    }
  }
}
