package io.dgcc.engine.journal;

import io.dgcc.storage.schema.QualifiedName;

/** What a command runs, by name or text, so that it can be planned again. */
public sealed interface Origin {
  /** The procedure of this name, as it was defined at that place in the log. */
  record Routine(QualifiedName name) implements Origin {}

  /** A DDL statement, and the schema that was current. */
  record Definition(String sql, String schema) implements Origin {}
}
