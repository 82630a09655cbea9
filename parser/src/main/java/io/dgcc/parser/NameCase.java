package io.dgcc.parser;

import java.util.Locale;
import java.util.function.UnaryOperator;

/**
 * Names as a client sees them that expects lower case. They are stored in upper case all the same,
 * and the case of all-upper and all-lower names is swapped on the way in and on the way out.
 */
public final class NameCase {
  private NameCase() {}

  /** A name in the other case, unless it has both. Swapping twice gives the name back. */
  public static String swap(String name) {
    String upper = Letters.upper(name);
    String lower = name.toLowerCase(Locale.ROOT);
    if (name.equals(upper)) {
      return Letters.upper(lower).equals(name) ? lower : name;
    }
    return name.equals(lower) && upper.toLowerCase(Locale.ROOT).equals(name) ? upper : name;
  }

  /** SQL text with each name in double quotes changed. */
  public static String withQuotedNames(String sql, UnaryOperator<String> change) {
    if (sql.indexOf('"') < 0) {
      return sql;
    }
    StringBuilder out = new StringBuilder(sql.length());
    int copied = 0;
    for (SqlScanner token = new SqlScanner(sql); token.advance(); ) {
      if (token.kind() == SqlScanner.Kind.QUOTED_NAME && sql.charAt(token.start()) == '"') {
        out.append(sql, copied, token.start())
            .append(quote(change.apply(SqlScanner.unquote(sql, token.start(), token.end()))));
        copied = token.end();
      }
    }
    return out.append(sql, copied, sql.length()).toString();
  }

  static String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }
}
