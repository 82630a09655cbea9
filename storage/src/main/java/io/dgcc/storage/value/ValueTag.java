package io.dgcc.storage.value;

/** The first byte of a written value. These numbers are part of the file format. */
final class ValueTag {
  static final int NULL = 0;
  static final int FALSE = 1;
  static final int TRUE = 2;
  static final int INTEGER = 3;
  static final int SMALL_DECIMAL = 4;
  static final int DECIMAL = 5;
  static final int REAL = 6;
  static final int DOUBLE = 7;
  static final int LATIN1_TEXT = 8;
  static final int UTF16_TEXT = 9;
  static final int BINARY = 10;
  static final int DATE = 11;
  static final int TIME = 12;
  static final int TIMESTAMP = 13;
  static final int TIMESTAMP_TZ = 14;
  static final int UUID = 15;
  static final int ARRAY = 16;
  static final int INTERVAL = 17;
  static final int TIME_TZ = 18;
  static final int JSON = 19;
  static final int ROW = 20;

  private ValueTag() {}
}
