package io.dgcc.storage.schema;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A view, a routine or a trigger: SQL text that names objects, and is planned where it is used. */
public sealed interface Definition permits ViewSpec, RoutineSpec, TriggerSpec {
  QualifiedName name();

  String sql();

  /** The same definition with another text and place in the order. */
  Definition with(String sql, int order);

  /** Its place among all definitions, each of which uses only itself and those before it. */
  int order();

  @Nullable String comment();

  /** VIEW, PROCEDURE, FUNCTION or TRIGGER. */
  String kind();

  /** Views and routines, in an order in which they can be created. */
  static List<Definition> inOrder(Collection<ViewSpec> views, Collection<RoutineSpec> routines) {
    return Stream.<Definition>concat(views.stream(), routines.stream())
        .sorted(Comparator.comparingInt(Definition::order))
        .toList();
  }
}
