package io.dgcc.cli.csv;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers as people write them. */
final class NumberText {
  /** A decimal mark. The other one, a space or an apostrophe may then group the digits. */
  enum Mark {
    POINT('.', ','),
    COMMA(',', '.');

    private final char sign;
    private final Pattern grouped;

    Mark(char sign, char other) {
      this.sign = sign;
      this.grouped =
          Pattern.compile(
              "[-+]?[1-9]\\d{0,2}(?:(["
                  + other
                  + " \u00A0\u202F'\u2019])\\d{3}(?:\\1\\d{3}){0,30})(?:\\"
                  + sign
                  + "\\d+)?");
    }
  }

  private NumberText() {}

  /** The number as Java spells it, or null if the text is no number with this mark. */
  static @Nullable String read(String written, Mark mark) {
    String text = signFirst(written);
    if (isPlain(text, mark.sign)) {
      return text.replace(mark.sign, '.');
    }
    Matcher grouped = mark.grouped.matcher(text);
    return grouped.matches() ? text.replace(grouped.group(1), "").replace(mark.sign, '.') : null;
  }

  /** Rewrites the printer's minus, the accountant's parentheses and a minus at the end. */
  private static String signFirst(String text) {
    int last = text.length() - 1;
    if (text.startsWith("\u2212")) {
      return "-" + text.substring(1);
    } else if (text.startsWith("(") && text.endsWith(")")) {
      return "-" + text.substring(1, last);
    }
    return last > 0 && text.endsWith("-") ? "-" + text.substring(0, last) : text;
  }

  private static boolean isPlain(String text, char mark) {
    int start = afterSign(text, 0);
    int end = afterDigits(text, start);
    int digits = end - start;
    if (end < text.length() && text.charAt(end) == mark) {
      int fraction = end + 1;
      end = afterDigits(text, fraction);
      digits = end - fraction;
    }
    if (digits > 0 && end < text.length() && (text.charAt(end) == 'e' || text.charAt(end) == 'E')) {
      int exponent = afterSign(text, end + 1);
      end = afterDigits(text, exponent);
      digits = end - exponent;
    }
    return digits > 0 && end == text.length();
  }

  private static int afterSign(String text, int place) {
    return text.startsWith("-", place) || text.startsWith("+", place) ? place + 1 : place;
  }

  static int afterDigits(String text, int start) {
    int end = start;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end;
  }

  /** Whether the text is one of a DOUBLE's values that have no digits. */
  static boolean isSpecial(String text) {
    return text.equals("NaN") || text.equals("Infinity") || text.equals("-Infinity");
  }
}
