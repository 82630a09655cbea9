package io.dgcc.planner.postgres;

/** The functions of {@code PG_CATALOG}. */
public final class PgFunctions {
  private PgFunctions() {}

  /** Whether a client that calls a function of this name means one of these. */
  public static boolean isNamedByClients(String name) {
    return name.startsWith("PG_");
  }
}
