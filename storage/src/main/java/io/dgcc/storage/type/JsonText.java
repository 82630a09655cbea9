package io.dgcc.storage.type;

import com.google.common.base.CharMatcher;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;

/**
 * Checks a JSON text and rewrites it in the spelling of {@link Json}, in one pass and with no
 * recursion.
 */
final class JsonText {
  private static final String ESCAPED = "\"\\\b\f\n\r\t";
  private static final String ESCAPES = "\"\\bfnrt";
  private static final int EXPONENT_DIGITS = 9;
  private static final long LARGEST_EXPONENT = 999_999_999;

  /** A number whose first digit lies further behind the point is written with an exponent. */
  private static final int PLAIN_PLACES = 6;

  private record Open(char closer, Set<String> names) {}

  private final String text;
  private final boolean uniqueKeys;
  private final StringBuilder out = new StringBuilder();
  private final Deque<Open> open = new ArrayDeque<>();
  private int at;

  JsonText(String text, boolean uniqueKeys) {
    this.text = text;
    this.uniqueKeys = uniqueKeys;
  }

  static String quote(String string) {
    StringBuilder quoted = new StringBuilder("\"");
    for (int i = 0; i < string.length(); i++) {
      char next = string.charAt(i);
      int escape = ESCAPED.indexOf(next);
      if (escape >= 0) {
        quoted.append('\\').append(ESCAPES.charAt(escape));
      } else if (next < ' ') {
        quoted.append("\\u").append(HexFormat.of().toHexDigits(next));
      } else {
        quoted.append(next);
      }
      Conversions.checkLength(quoted.length());
    }
    return quoted.append('"').toString();
  }

  @CanIgnoreReturnValue
  String normalized() {
    do {
      if (!open.isEmpty() && open.element().closer() == '}') {
        name(open.element().names());
      }
      if (value()) {
        close();
      }
    } while (!open.isEmpty());
    skipSpace();
    if (at < text.length()) {
      throw expected("the end");
    }
    return out.toString();
  }

  private void name(Set<String> earlier) {
    skipSpace();
    String name = string();
    if (uniqueKeys && !earlier.add(name)) {
      throw SqlState.INVALID_VALUE.error(
          "The key "
              + Literals.excerpt(name)
              + " is given twice in a JSON object WITH UNIQUE KEYS");
    }
    out.append(quote(name));
    if (!copy(':')) {
      throw expected("a colon");
    }
  }

  /** Reads a value or the start of one, and says whether it has ended. */
  private boolean value() {
    if (copy('{')) {
      return enter('}');
    } else if (copy('[')) {
      return enter(']');
    } else if (text.startsWith("\"", at)) {
      out.append(quote(string()));
    } else if (!word("true") && !word("false") && !word("null")) {
      number();
    }
    return true;
  }

  private boolean enter(char closer) {
    if (open.size() == Json.MOST_DEPTH) {
      throw SqlState.LIMIT_EXCEEDED.error(
          "A JSON value is nested more than " + Json.MOST_DEPTH + " deep");
    } else if (copy(closer)) {
      return true;
    }
    open.push(new Open(closer, uniqueKeys ? new HashSet<>() : Set.of()));
    return false;
  }

  /** Reads the brackets after a value, up to the next comma. */
  private void close() {
    while (!open.isEmpty() && !copy(',')) {
      char closer = open.pop().closer();
      if (!copy(closer)) {
        throw expected("a comma or " + closer);
      }
    }
  }

  private boolean word(String word) {
    boolean found = text.startsWith(word, at);
    if (found) {
      out.append(word);
      at += word.length();
    }
    return found;
  }

  private String string() {
    if (!take('"')) {
      throw expected("a string");
    }
    StringBuilder string = new StringBuilder();
    while (!take('"')) {
      if (at == text.length()) {
        throw expected("the end of a string");
      }
      string.append(take('\\') ? escaped() : text.charAt(at++));
    }
    if (string
        .codePoints()
        .anyMatch(point -> point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE)) {
      throw expected("a string without half of a surrogate pair");
    }
    return string.toString();
  }

  private char escaped() {
    if (take('u')) {
      if (at + 4 > text.length()
          || !text.substring(at, at + 4).chars().allMatch(HexFormat::isHexDigit)) {
        throw expected("four hexadecimal digits");
      }
      at += 4;
      return (char) HexFormat.fromHexDigits(text, at - 4, at);
    }
    for (int i = 0; i < ESCAPES.length(); i++) {
      if (take(ESCAPES.charAt(i))) {
        return ESCAPED.charAt(i);
      }
    }
    if (!take('/')) {
      throw expected("an escape");
    }
    return '/';
  }

  /** Writes what BigDecimal would, without its quadratic cost in a long number. */
  private void number() {
    boolean negative = take('-');
    String whole = digits("a value");
    String fraction = take('.') ? digits("a digit") : "";
    long scale = fraction.length() - (take('e') || take('E') ? exponent() : 0);
    String digits = CharMatcher.is('0').trimLeadingFrom(whole + fraction);
    if (digits.isEmpty()) {
      digits = "0";
    } else if (negative) {
      out.append('-');
    }
    long before = digits.length() - scale;
    if (Math.abs(before - 1) > LARGEST_EXPONENT) {
      // What is written here must be readable again.
      throw expected("a smaller exponent");
    } else if (scale < 0 || before <= -PLAIN_PLACES) {
      withPoint(digits, 1);
      out.append('E').append(before - 1);
    } else if (before > 0) {
      withPoint(digits, (int) before);
    } else {
      out.append("0.").append("0".repeat((int) -before)).append(digits);
    }
  }

  private void withPoint(String digits, int place) {
    out.append(digits, 0, place)
        .append(place < digits.length() ? "." : "")
        .append(digits, place, digits.length());
  }

  private long exponent() {
    boolean negative = !take('+') && take('-');
    String digits = CharMatcher.is('0').trimLeadingFrom(digits("a digit"));
    if (digits.length() > EXPONENT_DIGITS) {
      throw expected("a smaller exponent");
    }
    return Long.parseLong((negative ? "-0" : "0") + digits);
  }

  private String digits(String wanted) {
    int start = at;
    while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
      at++;
    }
    if (at == start) {
      throw expected(wanted);
    }
    return text.substring(start, at);
  }

  /** Passes on a mark if it comes next, after any white space. */
  private boolean copy(char mark) {
    skipSpace();
    boolean found = take(mark);
    if (found) {
      out.append(mark);
    }
    return found;
  }

  private boolean take(char wanted) {
    boolean found = at < text.length() && text.charAt(at) == wanted;
    if (found) {
      at++;
    }
    return found;
  }

  private void skipSpace() {
    while (at < text.length() && " \t\n\r".indexOf(text.charAt(at)) >= 0) {
      at++;
    }
  }

  private DbException expected(String what) {
    return SqlState.CONVERSION_FAILED.error(
        Literals.excerpt(text) + " is not JSON: expected " + what + " at character " + (at + 1));
  }
}
