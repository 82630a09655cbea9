package io.dgcc.parser;

import java.util.HexFormat;
import java.util.function.IntPredicate;

/** Spells SQL without certain characters, and with the same meaning. */
public final class UnicodeEscapes {
  private final IntPredicate unwanted;
  private final IntPredicate unwantedOutsideNames;

  /**
   * Makes a speller.
   *
   * @param unwanted the characters to do without, all of them in the basic plane
   * @param keepLayout whether a string keeps its line feeds and tabs, as the space around it does
   */
  public UnicodeEscapes(IntPredicate unwanted, boolean keepLayout) {
    this.unwanted = unwanted;
    this.unwantedOutsideNames = keepLayout ? unwanted.and(c -> c != '\n' && c != '\t') : unwanted;
  }

  /**
   * Gives strings and names {@code U&} escapes where they need them. In comments, which have no
   * escapes, such a character becomes a space. The SQL must be valid.
   */
  public String apply(String sql) {
    if (!holds(sql, 0, sql.length(), unwanted)) {
      return sql;
    }
    StringBuilder out = new StringBuilder(sql.length());
    SqlScanner scanner = new SqlScanner(sql);
    int done = 0;
    for (; scanner.advance(); done = scanner.end()) {
      blank(sql, done, scanner.start(), out);
      switch (scanner.kind()) {
        case STRING -> token(sql, scanner, '\'', unwantedOutsideNames, out);
        case WORD, QUOTED_NAME -> token(sql, scanner, '"', unwanted, out);
        default -> blank(sql, scanner.start(), scanner.end(), out);
      }
    }
    blank(sql, done, sql.length(), out);
    return out.toString();
  }

  private static boolean holds(String sql, int start, int end, IntPredicate test) {
    for (int i = start; i < end; ) {
      int point = sql.codePointAt(i);
      if (test.test(point)) {
        return true;
      }
      i += Character.charCount(point);
    }
    return false;
  }

  private void blank(String sql, int start, int end, StringBuilder out) {
    for (int i = start; i < end; ) {
      int point = sql.codePointAt(i);
      i += Character.charCount(point);
      if (point == '\r') {
        // A return alone ends a comment, but on a terminal it hides the line.
        out.append(sql.startsWith("\n", i) ? '\r' : '\n');
      } else {
        out.appendCodePoint(point != '\n' && point != '\t' && unwanted.test(point) ? ' ' : point);
      }
    }
  }

  private void token(
      String sql, SqlScanner scanner, char quote, IntPredicate trigger, StringBuilder out) {
    if (!holds(sql, scanner.start(), scanner.end(), trigger)) {
      out.append(sql, scanner.start(), scanner.end());
      return;
    }
    if (!out.isEmpty() && Character.isJavaIdentifierPart(out.codePointBefore(out.length()))) {
      out.append(' ');
    }
    out.append("U&").append(quote);
    for (int point : new Lexer(scanner.text()).getNextToken().image.codePoints().toArray()) {
      if (point == '\\' || unwanted.test(point)) {
        out.append('\\').append(HexFormat.of().toHexDigits((char) point));
      } else if (point == quote) {
        out.append(quote).append(quote);
      } else {
        out.appendCodePoint(point);
      }
    }
    // A quote right after this one would read as a doubled quote.
    out.append(quote).append(sql.startsWith(String.valueOf(quote), scanner.end()) ? " " : "");
  }
}
