package io.dgcc.parser;

import java.util.function.IntFunction;

/** Finds the parameter markers of a statement. */
public final class Markers {
  private Markers() {}

  /**
   * The text of a statement that parses, with each marker replaced by what its index, from 0,
   * gives.
   */
  public static String replace(String sql, IntFunction<String> replacement) {
    StringBuilder text = new StringBuilder();
    SqlScanner scanner = new SqlScanner(sql);
    int copied = 0;
    int count = 0;
    while (scanner.advance()) {
      if (scanner.kind() == SqlScanner.Kind.PARAMETER) {
        String number = scanner.text().substring(1);
        text.append(sql, copied, scanner.start())
            .append(replacement.apply(number.isEmpty() ? count++ : Integer.parseInt(number) - 1));
        copied = scanner.end();
      }
    }
    return text.append(sql, copied, sql.length()).toString();
  }
}
