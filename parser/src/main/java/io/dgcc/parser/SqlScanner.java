package io.dgcc.parser;

import java.util.List;

/**
 * Finds the tokens of SQL text, skipping space and comments. It allocates nothing and never fails.
 */
final class SqlScanner {
  enum Kind {
    WORD,
    /** In double quotes, perhaps after {@code U&}, or in backticks. */
    QUOTED_NAME,
    /**
     * In single quotes, perhaps after {@code N}, {@code E} or {@code U&}, or between {@code $$}.
     */
    STRING,
    BINARY,
    /** Starts as a number does, and includes any letters that stick to it. */
    NUMBER,
    PARAMETER,
    SYMBOL,
    /** A quote or a comment that the text never closes. */
    UNCLOSED,
    END
  }

  private static final char BYTE_ORDER_MARK = '\uFEFF';
  private static final String[] LONG_SYMBOLS = {
    "<=", ">=", "<>", "!=", "||", "::", "!~*", "!~", "~*"
  };

  private final String text;
  private Kind kind = Kind.END;
  private int start;
  private int end;

  SqlScanner(String text) {
    this.text = text;
  }

  Kind kind() {
    return kind;
  }

  int start() {
    return start;
  }

  int end() {
    return end;
  }

  String text() {
    return text.substring(start, end);
  }

  /** A scanner that is at the token after this one's. */
  SqlScanner peek() {
    SqlScanner ahead = new SqlScanner(text);
    ahead.end = end;
    ahead.advance();
    return ahead;
  }

  /** Whether the token is this word, in any case, or this symbol. */
  boolean is(String word) {
    return end - start == word.length() && text.regionMatches(true, start, word, 0, end - start);
  }

  boolean isAny(List<String> words) {
    for (int i = 0; i < words.size(); i++) {
      if (is(words.get(i))) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the next token, and says whether there is one. */
  boolean advance() {
    kind = skipSpace() ? scan() : unclosed();
    return kind != Kind.END;
  }

  private boolean skipSpace() {
    while (end < text.length()) {
      start = end;
      char c = text.charAt(end);
      if (c <= ' ' || (c > '~' && (Character.isSpaceChar(c) || c == BYTE_ORDER_MARK))) {
        end++;
      } else if ((c == '-' || c == '/') && charAt(end + 1) == c) {
        while (end < text.length() && text.charAt(end) != '\n' && text.charAt(end) != '\r') {
          end++;
        }
      } else if (c != '/' || charAt(end + 1) != '*') {
        break;
      } else if (!skipComment()) {
        return false;
      }
    }
    start = end;
    return true;
  }

  private boolean skipComment() {
    int depth = 0;
    while (end < text.length()) {
      if (text.startsWith("/*", end)) {
        end += 2;
        depth++;
      } else if (text.startsWith("*/", end)) {
        end += 2;
        if (--depth == 0) {
          return true;
        }
      } else {
        end++;
      }
    }
    return false;
  }

  private Kind scan() {
    if (start == text.length()) {
      return Kind.END;
    }
    char c = text.charAt(start);
    char second = charAt(start + 1);
    if (isDigit(c) || (c == '.' && isDigit(second))) {
      return number();
    } else if (c == '\'' || c == '"' || c == '`') {
      return quoted(start, c == '\'' ? Kind.STRING : Kind.QUOTED_NAME);
    } else if (second == '\'' && (c == 'E' || c == 'e')) {
      return escaped();
    } else if (second == '\'' && "NnXx".indexOf(c) >= 0) {
      return quoted(start + 1, c == 'X' || c == 'x' ? Kind.BINARY : Kind.STRING);
    } else if ((c == 'U' || c == 'u') && second == '&' && "'\"".indexOf(charAt(start + 2)) >= 0) {
      return quoted(start + 2, charAt(start + 2) == '"' ? Kind.QUOTED_NAME : Kind.STRING);
    } else if (c == '$' && second == '$') {
      end = text.indexOf("$$", start + 2) + 2;
      return end == 1 ? unclosed() : Kind.STRING;
    } else if (c == '?' && second == '?' && "()".indexOf(charAt(start + 2)) >= 0) {
      end += 3;
      return Kind.SYMBOL;
    } else if (c == '?' || (c == '$' && isDigit(second))) {
      do {
        end++;
      } while (isDigit(charAt(end)));
      return Kind.PARAMETER;
    } else if (Letters.startsName(text.codePointAt(start))) {
      skipWord();
      return Kind.WORD;
    }
    return symbol(c);
  }

  private Kind symbol(char first) {
    for (String symbol : LONG_SYMBOLS) {
      if (symbol.charAt(0) == first && text.startsWith(symbol, start)) {
        end += symbol.length();
        return Kind.SYMBOL;
      }
    }
    end += Character.charCount(text.codePointAt(start));
    return Kind.SYMBOL;
  }

  private Kind number() {
    if (charAt(start) == '0' && "XxOoBb".indexOf(charAt(start + 1)) >= 0) {
      skipWord();
      return Kind.NUMBER;
    }
    skipDigits();
    if (charAt(end) == '.') {
      end++;
      skipDigits();
    }
    if ((charAt(end) == 'e' || charAt(end) == 'E')
        && (charAt(end + 1) == '+' || charAt(end + 1) == '-')) {
      end += 2;
    }
    skipWord();
    return Kind.NUMBER;
  }

  private void skipDigits() {
    while (isDigit(charAt(end)) || charAt(end) == '_') {
      end++;
    }
  }

  private void skipWord() {
    while (end < text.length()) {
      int c = text.codePointAt(end);
      if (c <= ' ' || c == BYTE_ORDER_MARK || !Letters.continuesName(c)) {
        return;
      }
      end += Character.charCount(c);
    }
  }

  private Kind quoted(int open, Kind closed) {
    char quote = text.charAt(open);
    end = open;
    do {
      end = text.indexOf(quote, end + 1) + 1;
      if (end == 0) {
        return unclosed();
      }
    } while (charAt(end) == quote);
    return closed;
  }

  /** A string in which a backslash escapes a quote too. */
  private Kind escaped() {
    end = start + 2;
    while (end < text.length()) {
      char c = text.charAt(end++);
      if (c == '\\' || (c == '\'' && charAt(end) == '\'')) {
        end++;
      } else if (c == '\'') {
        return Kind.STRING;
      }
    }
    return unclosed();
  }

  private Kind unclosed() {
    end = text.length();
    return Kind.UNCLOSED;
  }

  private char charAt(int index) {
    return index < text.length() ? text.charAt(index) : '\0';
  }

  static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }

  /**
   * The text from an opening quote to its closing one, without them and with doubled ones made
   * single.
   */
  static String unquote(String text, int open, int end) {
    char quote = text.charAt(open);
    String inner = text.substring(open + 1, end - 1);
    if (inner.indexOf(quote) < 0) {
      return inner;
    }
    String single = String.valueOf(quote);
    return inner.replace(single.repeat(2), single);
  }
}
