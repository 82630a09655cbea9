package io.dgcc.planner.ddl;

import com.google.common.collect.Iterables;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.planner.routine.Routines;
import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.write.TableExpressions;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.schema.ViewSpec;
import io.dgcc.storage.table.Catalog;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the definitions that a statement breaks, by compiling each whose text mentions something
 * that changed. A definition uses only earlier ones, so one pass in order finds them all.
 */
final class Dependents {
  private static final int MOST_NAMED = 10;

  private final CatalogDraft catalog;

  /** The places in the order of the definitions that may mention what changed. */
  private final NavigableSet<Integer> suspects = new TreeSet<>();

  Dependents(CatalogDraft catalog) {
    this.catalog = catalog;
  }

  /** Refuses the statement if its change to these objects breaks anything. */
  static void recheck(CatalogDraft catalog, QualifiedName... names) {
    Dependents dependents = new Dependents(catalog);
    Arrays.stream(names).forEach(dependents::changed);
    dependents.settle(Ddl.Behavior.RESTRICT, SqlState.HAS_DEPENDENTS);
  }

  void changed(QualifiedName name) {
    catalog
        .catalog()
        .definitionsMentioning(name.name())
        .forEach(user -> suspects.add(user.order()));
    OtherNames.synonymsOf(catalog.catalog(), name).forEach(this::changed);
  }

  /** Refuses the statement if a default, a computed column or a check no longer compiles. */
  private static void requireExpressions(CatalogDraft catalog, TableSpec table) {
    requireExpressions(catalog, table, table.expressions());
  }

  /** The same for every table and domain that may name an object that has gone. */
  static void requireUnused(CatalogDraft catalog, QualifiedName name) {
    catalog
        .catalog()
        .tablesMentioning(name.name())
        .forEach(table -> requireExpressions(catalog, table.spec()));
    requireDomains(catalog);
  }

  /** Refuses the statement unless every stored text still compiles. */
  static void requireAll(CatalogDraft catalog) {
    catalog.catalog().tables().values().forEach(table -> requireExpressions(catalog, table.spec()));
    requireDomains(catalog);
    new Dependents(catalog).replanAll();
  }

  private static void requireDomains(CatalogDraft catalog) {
    for (DomainSpec domain : catalog.catalog().domains().values()) {
      requireExpressions(
          catalog,
          domain.asTable(),
          Stream.concat(
              domain.value().expressions().stream(),
              domain.checks().stream().map(DomainSpec.Check::sql)));
    }
  }

  private static void requireExpressions(
      CatalogDraft catalog, TableSpec table, Stream<String> texts) {
    for (String sql : texts.toList()) {
      try {
        new TableExpressions(catalog.scope(), table).columnsIn(SqlText.expression(sql));
      } catch (DbException failure) {
        throw SqlState.HAS_DEPENDENTS.error(
            "The statement would break "
                + sql
                + " in "
                + table.name()
                + " ("
                + reason(failure)
                + "); change that first",
            failure);
      }
    }
  }

  /** Plans every definition under new settings, and refuses the statement if one fails. */
  private void replanAll() {
    Catalog before = catalog.catalog();
    Map<Definition, DbException> broken = new LinkedHashMap<>();
    for (Definition definition :
        Iterables.concat(
            Definition.inOrder(before.views().values(), before.routines().values()),
            before.triggers().values())) {
      try {
        Definition typed = Reading.of(routines(catalog.catalog()), definition).typed(definition);
        if (!typed.equals(definition)) {
          catalog.put(typed);
        }
      } catch (DbException failure) {
        broken.put(definition, failure);
      }
    }
    refuse(broken, SqlState.HAS_DEPENDENTS);
  }

  /** A routine does not depend on the triggers that it fires, which may be about to go. */
  private Routines routines(Catalog of) {
    return catalog.context.routines(of.withoutFiring());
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
    Routines old = routines(catalog.context.catalog());
    Routines changed = routines(catalog.catalog());
    if (definition instanceof TriggerSpec trigger) {
      Triggers.requireColumns(changed.catalog(), trigger);
    }
    Definition kept;
    if (old.catalog().semantics() == Semantics.V1) {
      kept = V1Texts.replanned(old, changed, definition);
    } else if (definition instanceof TriggerSpec
        && !definition.equals(old.catalog().triggers().get(definition.name()))) {
      // Its head has followed a new name, so the old catalogue cannot read it.
      kept = Reading.of(changed, definition).typed(definition);
    } else {
      kept = new FixedMeaning(old, changed, definition).kept();
    }
    if (order != definition.order() || !kept.equals(definition)) {
      catalog.put(kept.with(kept.sql(), order));
      if (kept instanceof ViewSpec) {
        changed(kept.name());
      }
    }
  }

  /** What is wrong with a stored expression, without the place in it. */
  static String reason(DbException failure) {
    return String.valueOf(failure.getMessage())
        .replace(" at line " + failure.line() + ", column " + failure.column(), "");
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
