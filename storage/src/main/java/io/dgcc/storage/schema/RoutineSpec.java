package io.dgcc.storage.schema;

import org.jspecify.annotations.Nullable;

/** A stored procedure or function, as the whole text of the statement that created it. */
public record RoutineSpec(
    QualifiedName name, boolean function, String sql, int order, @Nullable String comment)
    implements Definition {
  @Override
  public String kind() {
    return function ? "FUNCTION" : "PROCEDURE";
  }

  @Override
  public RoutineSpec with(String text, int place) {
    return new RoutineSpec(name, function, text, place, comment);
  }
}
