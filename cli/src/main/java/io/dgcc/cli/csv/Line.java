package io.dgcc.cli.csv;

import java.util.Arrays;
import java.util.stream.IntStream;

/** One record of a file, which may span several lines of text. */
final class Line {
  /** The line on which it starts, from 1. */
  final long number;

  private final String[] fields;
  private final boolean[] quoted;

  Line(long number, String[] fields, boolean[] quoted) {
    this.number = number;
    this.fields = fields;
    this.quoted = quoted;
  }

  int width() {
    return fields.length;
  }

  /** A field as it stands, without its quotes; empty if the record is shorter. */
  String raw(int field) {
    return field < fields.length ? fields[field] : "";
  }

  String stripped(int field) {
    return raw(field).strip();
  }

  boolean isQuoted(int field) {
    return field < fields.length && quoted[field];
  }

  boolean isWhollyQuoted() {
    return IntStream.range(0, width()).allMatch(this::isQuoted);
  }

  /** How many fields hold more than spaces. */
  int filled() {
    return (int) Arrays.stream(fields).filter(field -> !field.isBlank()).count();
  }

  /** Whether there is nothing but delimiters and spaces. */
  boolean isEmpty() {
    for (int i = 0; i < fields.length; i++) {
      if (quoted[i] || !fields[i].isBlank()) {
        return false;
      }
    }
    return true;
  }
}
