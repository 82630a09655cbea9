package io.dgcc.recovery.record;

/** The first byte of each item in a record. These numbers are part of the file format. */
final class Item {
  static final int CALL = 1;
  static final int DEFINITION = 2;
  static final int CHANGES = 3;
  static final int INSERT = 4;
  static final int UPDATE = 5;
  static final int DELETE = 6;
  static final int COUNTER = 7;
  static final int DEFINITION_WITH_ROWS = 8;
  static final int FILLED_TABLE = 9;
  static final int SEARCH_PATH = 10;

  private Item() {}
}
