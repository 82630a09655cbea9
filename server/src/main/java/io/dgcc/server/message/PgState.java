package io.dgcc.server.message;

import io.dgcc.storage.error.DbException;

/** The SQLSTATEs that only PostgreSQL's protocol gives rise to. */
public enum PgState {
  WARNING("01000"),
  MORE_RESULTS("0100C"),
  DATETIME_OUT_OF_RANGE("22008"),
  NOT_UTF8("22021"),
  BAD_BINARY_VALUE("22P03"),
  BAD_COPY_DATA("22P04"),
  IN_TRANSACTION("25001"),
  NO_TRANSACTION("25P01"),
  FAILED_TRANSACTION("25P02"),
  NO_SUCH_STATEMENT("26000"),
  WRONG_PASSWORD("28P01"),
  NO_SUCH_PORTAL("34000"),
  NO_SUCH_DATABASE("3D000"),
  DEADLOCK("40P01"),
  NO_SUCH_PARAMETER("42P02"),
  PORTAL_EXISTS("42P03"),
  STATEMENT_EXISTS("42P05"),
  WRONG_STATE("55000"),
  FIXED_SETTING("55P02"),
  SHUTDOWN("57P01");

  private final String code;

  PgState(String code) {
    this.code = code;
  }

  public String code() {
    return code;
  }

  public DbException error(String message) {
    return new DbException(code, message, null);
  }
}
