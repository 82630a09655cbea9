package io.dgcc.parser;

/** Turns offsets, asked for in rising order, into lines and columns that count from 1. */
final class LineCounter {
  private final String text;
  private int offset;
  private int line = 1;
  private int lineStart;

  LineCounter(String text) {
    this.text = text;
  }

  void moveTo(int target) {
    for (; offset < target; offset++) {
      char c = text.charAt(offset);
      if (c == '\n' || (c == '\r' && !text.startsWith("\n", offset + 1))) {
        line++;
        lineStart = offset + 1;
      }
    }
  }

  int line() {
    return line;
  }

  int column() {
    return offset - lineStart + 1;
  }
}
