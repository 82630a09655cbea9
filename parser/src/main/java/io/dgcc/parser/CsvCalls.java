package io.dgcc.parser;

import java.util.List;
import java.util.function.UnaryOperator;

/** Finds where a statement reads from {@code CSVREAD(...)}. */
public final class CsvCalls {
  public static final String NAME = "CSVREAD";
  private static final List<String> BEFORE_TABLE = List.of("FROM", "JOIN", "USING", ",");

  private CsvCalls() {}

  public static boolean occurIn(String sql) {
    return find(new SqlScanner(sql));
  }

  /**
   * The text of a statement that parses, with each call replaced by what the text of its arguments
   * gives.
   */
  public static String replace(String sql, UnaryOperator<String> replacement) {
    StringBuilder text = new StringBuilder();
    SqlScanner token = new SqlScanner(sql);
    int copied = 0;
    while (find(token)) {
      text.append(sql, copied, token.start());
      token.advance();
      int first = token.end();
      for (int depth = 1; depth > 0 && token.advance(); ) {
        depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
      }
      text.append(replacement.apply(sql.substring(first, token.start())));
      copied = token.end();
    }
    return text.append(sql, copied, sql.length()).toString();
  }

  /** Moves to the name of the next call, if there is one. */
  private static boolean find(SqlScanner token) {
    for (boolean mayBeTable = false; token.advance(); mayBeTable = token.isAny(BEFORE_TABLE)) {
      if (mayBeTable && token.is(NAME) && token.peek().is("(")) {
        return true;
      }
    }
    return false;
  }
}
