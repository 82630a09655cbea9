package io.dgcc.planner.postgres;

import java.util.Map;

/** What SQL can ask of a PostgreSQL client's connection. Any thread may ask. */
public interface PgSession {
  /** The values of its parameters, by PostgreSQL's names for them. */
  Map<String, String> settings();

  /** Changes a parameter; if {@code local}, until the transaction ends. */
  void set(String name, String value, boolean local);

  int processId();

  AdvisoryLocks.Holder locks();
}
