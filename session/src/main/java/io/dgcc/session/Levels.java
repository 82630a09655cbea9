package io.dgcc.session;

/** The levels of isolation, by the numbers that JDBC and ODBC give them. */
final class Levels {
  static final int READ_UNCOMMITTED = 1;
  static final int READ_COMMITTED = 2;
  static final int REPEATABLE_READ = 4;
  static final int SERIALIZABLE = 8;

  private Levels() {}
}
