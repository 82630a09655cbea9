package io.dgcc.storage.schema;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A view or a routine: SQL text that names other objects, and is planned where it is used. */
public sealed interface Definition permits ViewSpec, RoutineSpec {
  QualifiedName name();

  String sql();

  /** The same definition with another text and place in the order. */
  Definition with(String sql, int order);

  /** Its place among all definitions, each of which uses only itself and those before it. */
  int order();

  @Nullable String comment();

  /** VIEW, PROCEDURE or FUNCTION. */
  String kind();

  /** All definitions, in an order in which they can be created. */
  static List<Definition> inOrder(Collection<ViewSpec> views, Collection<RoutineSpec> routines) {
    return Stream.<Definition>concat(views.stream(), routines.stream())
        .sorted(Comparator.comparingInt(Definition::order))
        .toList();
  }
}
