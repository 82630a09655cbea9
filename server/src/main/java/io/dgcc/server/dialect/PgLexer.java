package io.dgcc.server.dialect;

import com.google.common.base.Ascii;
import io.dgcc.parser.ParseLimits;
import io.dgcc.planner.postgres.PgNames;
import io.dgcc.server.dialect.PgToken.Kind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds the tokens of a text as PostgreSQL does. It never fails: a bad token ends the list. */
final class PgLexer {
  private static final String OPERATOR_CHARACTERS = "+-*/<>=~!@#%^&|`?";
  private static final String OF_STANDARD_OPERATORS = "+-*/<>=";
  private static final String[] ASCII = new String[128];

  static {
    Arrays.setAll(ASCII, Character::toString);
  }

  private final String text;
  private final List<PgToken> tokens = new ArrayList<>(24);
  private int start;
  private int end;

  private PgLexer(String text) {
    this.text = text;
  }

  static List<PgToken> tokens(String text) {
    PgLexer lexer = new PgLexer(text);
    while (lexer.skipSpace()) {
      if (lexer.tokens.size() == ParseLimits.STATEMENT_TOKENS) {
        lexer.fail("the text has more than " + ParseLimits.STATEMENT_TOKENS + " tokens");
      } else {
        lexer.scan();
      }
    }
    return lexer.tokens;
  }

  static boolean isOperatorCharacter(char c) {
    return OPERATOR_CHARACTERS.indexOf(c) >= 0;
  }

  static boolean continuesWord(char c) {
    return startsWord(c) || isDigit(c) || c == '$';
  }

  private static boolean startsWord(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c >= ASCII.length;
  }

  private static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  private char at(int index) {
    return index < text.length() ? text.charAt(index) : '\0';
  }

  private boolean skipSpace() {
    while (end < text.length()) {
      start = end;
      char c = text.charAt(end);
      if (c <= ' ' || c == '\uFEFF') {
        end++;
      } else if (c == '-' && at(end + 1) == '-') {
        while (end < text.length() && at(end) != '\n' && at(end) != '\r') {
          end++;
        }
      } else if (c == '/' && at(end + 1) == '*') {
        skipComment();
      } else {
        return true;
      }
    }
    return false;
  }

  private void skipComment() {
    int depth = 0;
    do {
      int step = text.startsWith("/*", end) ? 1 : text.startsWith("*/", end) ? -1 : 0;
      depth += step;
      end += step == 0 ? 1 : 2;
    } while (depth > 0 && end < text.length());
    if (depth > 0) {
      fail("unclosed comment");
    }
  }

  private void scan() {
    char c = text.charAt(start);
    char second = at(start + 1);
    if (c == '\'' || c == '"') {
      quoted(start, ' ');
    } else if (second == '\'' && "EeNnXxBb".indexOf(c) >= 0) {
      quoted(start + 1, Ascii.toUpperCase(c));
    } else if ((c == 'U' || c == 'u') && second == '&' && "'\"".indexOf(at(start + 2)) >= 0) {
      quoted(start + 2, 'U');
    } else if (startsWord(c)) {
      word();
    } else if (isDigit(c) || (c == '.' && isDigit(second))) {
      number();
    } else if (c == '$') {
      dollar();
    } else if (isOperatorCharacter(c)) {
      operator();
    } else {
      end += c == ':' && second == ':' ? 2 : 1;
      symbol();
    }
  }

  private void word() {
    int bits = 0;
    for (; continuesWord(at(end)); end++) {
      bits |= at(end);
    }
    String word = text.substring(start, end);
    if (bits < ASCII.length) {
      add(Kind.WORD, Ascii.toUpperCase(word));
    } else {
      add(Kind.NAME, PgNames.ofWord(word));
    }
  }

  private void number() {
    while (isDigit(at(end)) || at(end) == '_') {
      end++;
    }
    end += at(end) == '.' ? 1 : 0;
    for (; continuesWord(at(end)) && at(end) != '$'; end++) {
      boolean signed = at(end + 1) == '+' || at(end + 1) == '-';
      if (signed && (at(end) == 'e' || at(end) == 'E') && isDigit(at(end + 2))) {
        end++;
      }
    }
    add(Kind.NUMBER, text.substring(start, end));
  }

  private void dollar() {
    boolean parameter = isDigit(at(++end));
    while (parameter ? isDigit(at(end)) : continuesWord(at(end)) && at(end) != '$') {
      end++;
    }
    if (parameter) {
      add(Kind.PARAMETER, text.substring(start, end));
    } else if (at(end) != '$') {
      fail("unexpected \"$\"");
    } else {
      int body = ++end;
      // A tag has no dollar inside it, so each stretch between two dollars is compared once.
      for (int next = text.indexOf('$', body); next >= 0; next = text.indexOf('$', next + 1)) {
        if (text.regionMatches(next, text, start, body - start)) {
          end = next + body - start;
          add(Kind.STRING, text.substring(body, next));
          return;
        }
      }
      fail("unclosed dollar quote");
    }
  }

  /** In {@code a=-1} the minus is a token of its own, since no operator of SQL's ends with one. */
  private void operator() {
    boolean standard = true;
    while (isOperatorCharacter(at(end))
        && !text.startsWith("--", end)
        && !text.startsWith("/*", end)) {
      standard &= OF_STANDARD_OPERATORS.indexOf(at(end++)) >= 0;
    }
    int run = end;
    while (standard && end - start > 1 && (at(end - 1) == '+' || at(end - 1) == '-')) {
      end--;
    }
    symbol();
    while (end < run && tokens.size() < ParseLimits.STATEMENT_TOKENS) {
      start = end++;
      symbol();
    }
  }

  private void symbol() {
    add(Kind.SYMBOL, end - start == 1 ? ASCII[at(start)] : text.substring(start, end));
  }

  private void quoted(int open, char prefix) {
    char quote = text.charAt(open);
    for (end = open + 1; at(end) != quote || at(end + 1) == quote; end++) {
      if (end >= text.length()) {
        fail("unclosed quote");
        return;
      } else if (at(end) == quote || (prefix == 'E' && at(end) == '\\')) {
        end++;
      }
    }
    String inner = text.substring(open + 1, end++);
    if (prefix == 'X' || prefix == 'B') {
      add(Kind.NUMBER, text.substring(start, end));
      return;
    }
    try {
      String value =
          prefix == 'E' ? Escapes.ofC(inner) : inner.replace(ASCII[quote].repeat(2), ASCII[quote]);
      value = prefix == 'U' ? Escapes.ofUnicode(value) : value;
      add(quote == '"' ? Kind.NAME : Kind.STRING, quote == '"' ? PgNames.swap(value) : value);
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      fail("bad escape in a string");
    }
  }

  private void fail(String cause) {
    end = text.length();
    add(Kind.UNCLOSED, cause);
  }

  private void add(Kind kind, String value) {
    tokens.add(new PgToken(kind, value, start, end));
  }
}
