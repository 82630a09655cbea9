package io.dgcc.bench.queries;

import java.util.List;

/** What came of one query on one product. */
public sealed interface Outcome extends java.io.Serializable {
  /**
   * The query ran.
   *
   * @param answers those to its first few lists of arguments
   */
  record Timed(double millis, List<Answer> answers) implements Outcome {}

  /** The query was stopped at the time limit. */
  record TooSlow(double limitMillis) implements Outcome {}

  record Failed(String message) implements Outcome {}
}
