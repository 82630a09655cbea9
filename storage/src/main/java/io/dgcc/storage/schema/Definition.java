package io.dgcc.storage.schema;

import org.jspecify.annotations.Nullable;

/** A view or a routine: SQL text that names other objects, and is planned where it is used. */
public sealed interface Definition permits ViewSpec, RoutineSpec {
  QualifiedName name();

  String sql();

  /** Its place among all definitions, each of which uses only itself and those before it. */
  int order();

  @Nullable String comment();
}
