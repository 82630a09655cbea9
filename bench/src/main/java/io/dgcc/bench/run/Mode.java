package io.dgcc.bench.run;

import java.util.Locale;

/** How transactions reach the database. */
public enum Mode {
  /** One thread submits procedure calls without waiting for their answers. */
  PIPELINED,
  /** Each client waits on a {@code CallableStatement}. */
  PROCEDURES,
  /** Each client runs prepared statements and commits. */
  STATEMENTS;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
