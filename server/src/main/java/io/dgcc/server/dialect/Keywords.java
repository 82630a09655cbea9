package io.dgcc.server.dialect;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;

/** The words that shape a statement. */
final class Keywords {
  /** Stands for the first token of a range that is finished. */
  static final String SEALED = "<sealed>";

  /** Words that start no operand, so that a sign or a parenthesis after one starts a new one. */
  private static final ImmutableSet<String> STRUCTURAL =
      of(
          """
          <sealed> ALL AND AS ASC BETWEEN BOTH BY CASE CHECK COLLATE CONSTRAINT CREATE CROSS DEFAULT DESC
          DISTINCT DO ELSE END ESCAPE EXCEPT FETCH FOR FOREIGN FROM FULL GROUP HAVING ILIKE IN INNER
          INTERSECT INTO IS JOIN LATERAL LEADING LEFT LIKE LIMIT NATURAL NOT OFFSET ON ONLY OR ORDER
          PLACING PRIMARY REFERENCES RETURNING RIGHT SELECT SET SIMILAR SYMMETRIC TABLE THEN TO TRAILING
          UNION UNIQUE USING VALUES WHEN WHERE WINDOW WITH""");

  private static final ImmutableSet<String> RESERVED_OPERANDS =
      of("ARRAY EXISTS FALSE NULL ROW TRUE UNKNOWN");

  /** dgcc reserves these, and to PostgreSQL they are always names. */
  private static final ImmutableSet<String> ONLY_OURS = of("MINUS QUALIFY");

  private static final ImmutableSet<String> AFTER_LABEL = of(", ) FROM");

  private Keywords() {}

  static ImmutableSet<String> of(String words) {
    return ImmutableSet.copyOf(Splitter.on(CharMatcher.whitespace()).split(words));
  }

  static boolean isStructural(String word) {
    return STRUCTURAL.contains(word);
  }

  /** PostgreSQL takes any word for a name after a dot, and for a label after AS. */
  static boolean needsQuotes(String before, String word, String next, boolean last) {
    boolean anyWord =
        before.equals(".") || (before.equals("AS") && (last || AFTER_LABEL.contains(next)));
    return (anyWord && (isStructural(word) || RESERVED_OPERANDS.contains(word)))
        || ONLY_OURS.contains(word);
  }
}
