package io.dgcc.engine.journal;

import io.dgcc.storage.schema.QualifiedName;
import java.util.List;

/** What a command runs, by name or text, so that it can be planned again. */
public sealed interface Origin {
  /** The procedure of this name, as it was defined at that place in the log. */
  record Routine(QualifiedName name) implements Origin {}

  /** A DDL statement, the schema that was current, and those that were searched after it. */
  record Definition(String sql, String schema, List<String> path) implements Origin {
    public Definition(String sql, String schema) {
      this(sql, schema, List.of());
    }
  }
}
