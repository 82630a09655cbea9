package io.dgcc.storage.type;

/**
 * Reads the fields of a date, time or interval. A fault is remembered, and asked for at the end.
 */
final class TextCursor {
  private final String text;
  private int at;
  private boolean failed;

  TextCursor(String text) {
    this.text = text;
  }

  boolean take(char wanted) {
    boolean found = at < text.length() && text.charAt(at) == wanted;
    if (found) {
      at++;
    }
    return found;
  }

  void expect(char wanted) {
    require(take(wanted));
  }

  void require(boolean condition) {
    failed |= !condition;
  }

  int digitsAhead() {
    int end = at;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end - at;
  }

  /** The number in the next digits, of which it takes as many as it may. */
  long number(int leastDigits, int mostDigits) {
    int digits = Math.min(digitsAhead(), mostDigits);
    require(digits >= leastDigits);
    long value = 0;
    for (int i = 0; i < digits; i++) {
      value = value * 10 + (text.charAt(at++) - '0');
    }
    return value;
  }

  /** The digits after a decimal point, cut at the ninth. */
  int fractionNanos() {
    int digits = digitsAhead();
    int end = at + digits;
    int nanos = (int) number(1, 9);
    for (int i = digits; i < 9; i++) {
      nanos *= 10;
    }
    at = end;
    return nanos;
  }

  String takeRest() {
    String rest = text.substring(at);
    at = text.length();
    return rest;
  }

  boolean atEnd() {
    return at == text.length();
  }

  /** Whether all the text was read without a fault. */
  boolean finished() {
    return !failed && atEnd();
  }
}
