package io.dgcc.engine.function.text;

import io.dgcc.engine.expr.Frame;

/** Finds one string in another. A search that could take long can be cancelled. */
final class TextSearch {
  private static final int SHORT_CHARS = 64;

  private TextSearch() {}

  /** As {@link String#indexOf(String, int)}. */
  static int first(String text, String wanted, int from, Frame frame) {
    return wanted.length() <= SHORT_CHARS
        ? text.indexOf(wanted, from)
        : scan(text, wanted, from, 1, frame);
  }

  /** As {@link String#lastIndexOf(String, int)}. */
  static int last(String text, String wanted, int from, Frame frame) {
    return wanted.length() <= SHORT_CHARS
        ? text.lastIndexOf(wanted, from)
        : scan(text, wanted, Math.min(from, text.length() - wanted.length()), -1, frame);
  }

  private static int scan(String text, String wanted, int from, int step, Frame frame) {
    for (int at = from; at >= 0 && at <= text.length() - wanted.length(); at += step) {
      frame.checkAlive();
      if (text.startsWith(wanted, at)) {
        return at;
      }
    }
    return -1;
  }
}
