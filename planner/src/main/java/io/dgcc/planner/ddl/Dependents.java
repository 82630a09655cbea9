package io.dgcc.planner.ddl;

import io.dgcc.parser.ast.Ddl;
import io.dgcc.planner.routine.Routines;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.schema.ViewSpec;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the views and routines that a statement breaks, by compiling each whose text mentions
 * something that changed. A definition uses only earlier ones, so one pass in order finds them all.
 */
final class Dependents {
  private static final int MOST_NAMED = 10;

  private final CatalogDraft catalog;

  /** The places in the order of the definitions that may mention what changed. */
  private final NavigableSet<Integer> suspects = new TreeSet<>();

  Dependents(CatalogDraft catalog) {
    this.catalog = catalog;
  }

  /** Refuses the statement if its change to this object breaks anything. */
  static void recheck(CatalogDraft catalog, QualifiedName name) {
    Dependents dependents = new Dependents(catalog);
    dependents.changed(name);
    dependents.settle(Ddl.Behavior.RESTRICT, SqlState.HAS_DEPENDENTS);
  }

  void changed(QualifiedName name) {
    catalog
        .catalog()
        .definitionsMentioning(name.name())
        .forEach(user -> suspects.add(user.order()));
  }

  void drop(Definition definition) {
    catalog.remove(definition);
    changed(definition.name());
  }

  /** Drops what is broken under CASCADE, and otherwise refuses the statement if anything is. */
  void settle(Ddl.Behavior behavior, SqlState refusal) {
    Map<Definition, DbException> broken = dropBroken();
    if (behavior != Ddl.Behavior.CASCADE) {
      refuse(broken, refusal);
    }
  }

  /**
   * Adds a definition, which is given its place in the order. Those that used an old one come after
   * the new one, which therefore cannot use them.
   */
  void replace(@Nullable Definition old, IntConsumer create) {
    int order = catalog.catalog().lastOrder();
    Set<Definition> users = Set.of();
    if (old != null) {
      drop(old);
      users = dropBroken().keySet();
    }
    create.accept(++order);
    Map<Definition, DbException> broken = new LinkedHashMap<>();
    for (Definition user : users) {
      if (user instanceof RoutineSpec) {
        // It may call itself.
        catalog.put(user);
      }
      try {
        compile(user, ++order);
      } catch (DbException failure) {
        broken.put(user, failure);
      }
    }
    refuse(broken, SqlState.HAS_DEPENDENTS);
  }

  private Map<Definition, DbException> dropBroken() {
    Map<Definition, DbException> broken = new LinkedHashMap<>();
    for (Integer at = suspects.pollFirst(); at != null; at = suspects.higher(at)) {
      Definition definition = catalog.catalog().definitionAt(at);
      if (definition != null) {
        try {
          compile(definition, definition.order());
        } catch (DbException failure) {
          broken.put(definition, failure);
          drop(definition);
        }
      }
    }
    return broken;
  }

  private void compile(Definition definition, int order) {
    Routines old = catalog.context.routines(catalog.context.catalog());
    Routines changed = catalog.context.routines(catalog.catalog());
    Definition kept =
        old.catalog().semantics() == Semantics.V1
            ? V1Texts.replanned(old, changed, definition)
            : new FixedMeaning(old, changed, definition).kept();
    if (order != definition.order() || !kept.equals(definition)) {
      catalog.put(kept.with(kept.sql(), order));
      if (kept instanceof ViewSpec) {
        changed(kept.name());
      }
    }
  }

  private static void refuse(Map<Definition, DbException> broken, SqlState refusal) {
    if (!broken.isEmpty()) {
      String names =
          broken.keySet().stream()
              .limit(MOST_NAMED)
              .map(each -> each.kind().toLowerCase(Locale.ROOT) + " " + each.name())
              .collect(Collectors.joining(", "));
      String more =
          broken.size() > MOST_NAMED ? " and " + (broken.size() - MOST_NAMED) + " more" : "";
      throw refusal.error(
          "The statement would break "
              + names
              + more
              + " ("
              + broken.values().iterator().next().getMessage()
              + "); drop or replace what it breaks first");
    }
  }
}
