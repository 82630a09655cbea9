package io.dgcc.planner.ddl;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Trigger;
import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.text.TextEdits;
import io.dgcc.planner.write.Names;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.table.Catalog;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** Creates triggers, and has them follow their tables. */
final class Triggers {
  private Triggers() {}

  static void create(CatalogDraft catalog, Ddl.CreateTrigger create) {
    Trigger written = parse(create.text());
    String schema = catalog.qualify(create.trigger().name()).schema();
    TableSpec table = catalog.table(create.trigger().table(), schema).spec();
    QualifiedName name = catalog.renamed(table.name(), create.trigger().name());
    TriggerSpec old = catalog.catalog().triggers().get(name);
    if (old != null && !create.orReplace()) {
      if (create.ifNotExists()) {
        return;
      }
      throw SqlState.TRIGGER_EXISTS.error(
          "Trigger \"" + name + "\" already exists; use CREATE OR REPLACE to change it");
    }
    Names.columns(create.trigger().columns(), table.name(), table.columns());
    TextEdits text = new TextEdits(create.text());
    if (!Names.last(written.table()).equals(table.name().name())) {
      text.replace(written.table().getParserPosition(), table.name().toSql());
    }
    if (written.placement() != null) {
      // The rank says this from now on, since the other trigger may go.
      text.replace(written.placement().pos(), " ");
    }
    TriggerSpec trigger =
        new TriggerSpec(
            name,
            table.name(),
            written.before(),
            TriggerSpec.Event.valueOf(written.event().name()),
            written.columns().stream().map(Names::last).collect(toImmutableList()),
            text.result(),
            rank(catalog, table.name(), create.trigger().placement(), old),
            catalog.catalog().lastOrder() + 1,
            old == null ? null : old.comment());
    catalog.hold(requireNonNull(catalog.catalog().tables().get(table.name())));
    SearchedNames.define(catalog, trigger);
  }

  /** Makes room among a table's triggers for a new one. */
  private static int rank(
      CatalogDraft catalog,
      QualifiedName table,
      Trigger.@Nullable Placement placement,
      @Nullable TriggerSpec old) {
    List<TriggerSpec> others = catalog.catalog().triggersOn(table);
    if (placement == null) {
      return old != null && old.table().equals(table)
          ? old.rank()
          : others.isEmpty() ? 0 : others.get(others.size() - 1).rank() + 1;
    }
    QualifiedName name = catalog.renamed(table, placement.other());
    int place = Iterables.indexOf(others, other -> other.name().equals(name));
    if (place < 0) {
      throw SqlState.TRIGGER_NOT_FOUND.error("Table " + table + " has no trigger \"" + name + "\"");
    }
    others
        .subList(place, others.size())
        .forEach(later -> catalog.put(later.withRank(later.rank() + 1)));
    return others.get(place).rank();
  }

  static TriggerSpec find(CatalogDraft catalog, QualifiedName name) {
    TriggerSpec trigger = catalog.catalog().triggers().get(name);
    if (trigger == null) {
      throw CatalogDraft.notFound(
          SqlState.TRIGGER_NOT_FOUND, "Trigger", name, catalog.catalog().triggers());
    }
    return trigger;
  }

  /** Puts the new names of a table and of its columns in the heads of its triggers. */
  static void follow(
      CatalogDraft catalog, QualifiedName old, QualifiedName table, UnaryOperator<String> columns) {
    for (TriggerSpec trigger : catalog.catalog().triggersOn(old)) {
      Trigger written = parse(trigger.sql());
      TextEdits text = new TextEdits(trigger.sql());
      if (!table.equals(old)) {
        text.replace(written.table().getParserPosition(), QualifiedName.quote(table.name()));
      }
      for (SqlIdentifier column : written.columns()) {
        String name = columns.apply(Names.last(column));
        if (!name.equals(Names.last(column))) {
          text.replace(column.getParserPosition(), QualifiedName.quote(name));
        }
      }
      catalog.put(
          new TriggerSpec(
              trigger.name(),
              table,
              trigger.before(),
              trigger.event(),
              trigger.columns().stream().map(columns).collect(toImmutableList()),
              text.result(),
              trigger.rank(),
              trigger.order(),
              trigger.comment()));
    }
  }

  /** Throws if a column after {@code UPDATE OF} is gone. */
  static void requireColumns(Catalog catalog, TriggerSpec trigger) {
    TableSpec table = requireNonNull(catalog.tables().get(trigger.table())).spec();
    Names.columns(parse(trigger.sql()).columns(), table.name(), table.columns());
  }

  private static Trigger parse(String sql) {
    return ((Ddl.CreateTrigger) SqlText.statement(sql).statement()).trigger();
  }
}
