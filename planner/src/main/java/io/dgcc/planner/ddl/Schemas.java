package io.dgcc.planner.ddl;

import com.google.common.collect.Iterables;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.Statement;
import io.dgcc.parser.ast.Trigger;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.text.TextEdits;
import io.dgcc.planner.write.Names;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.ConstantSpec;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.schema.ViewSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlIdentifier;

/** Creates and renames schemas. */
final class Schemas {
  private final CatalogDraft catalog;
  private final Catalog before;
  private final String old;
  private final String name;

  private Schemas(CatalogDraft catalog, String old, String name) {
    this.catalog = catalog;
    this.before = catalog.catalog();
    this.old = old;
    this.name = name;
  }

  static void create(CatalogDraft catalog, boolean ifNotExists, SqlIdentifier written) {
    String name = CatalogDraft.newName(written);
    if (!catalog.catalog().schemas().contains(name) && !name.equals(InformationSchema.NAME)) {
      catalog.edit().addSchema(name);
    } else if (!ifNotExists) {
      throw SqlState.SCHEMA_EXISTS.error("Schema \"" + name + "\" already exists");
    }
  }

  /** Whether a schema that is to go exists. */
  static boolean findToRemove(Catalog catalog, String schema, boolean ifExists) {
    if (schema.equals(QualifiedName.PUBLIC) || schema.equals(InformationSchema.NAME)) {
      throw SqlState.CANNOT_DROP_SCHEMA.error("Schema " + schema + " cannot be dropped or renamed");
    } else if (!catalog.schemas().contains(schema) && !ifExists) {
      throw Names.schemaNotFound(schema, catalog);
    }
    return catalog.schemas().contains(schema);
  }

  /** Moves everything to a new schema. It is refused if any stored text spells the old name. */
  static void rename(CatalogDraft catalog, Ddl.Rename rename) {
    String old = Names.last(rename.name());
    if (findToRemove(catalog.catalog(), old, rename.ifExists())) {
      create(catalog, false, rename.newName());
      new Schemas(catalog, old, Names.last(rename.newName())).move();
    }
  }

  private void move() {
    catalog.edit().commentOnSchema(name, before.schemaComment(old));
    catalog.edit().removeSchema(old);
    before
        .sequences()
        .forEach(
            (key, counter) ->
                move(
                    catalog.edit().sequences,
                    key,
                    () ->
                        new Sequence(
                            moved(key).toString(),
                            counter.options(),
                            counter.position(),
                            counter.comment(),
                            counter)));
    before
        .constants()
        .forEach(
            (key, constant) ->
                move(
                    catalog.edit().constants,
                    key,
                    () ->
                        new ConstantSpec(
                            moved(key), constant.type(), constant.value(), constant.comment())));
    before
        .domains()
        .forEach(
            (key, domain) -> {
              catalog.edit().domains.remove(key);
              catalog.edit().domains.put(moved(key), moved(domain));
            });
    before
        .synonyms()
        .forEach(
            (key, target) -> {
              catalog.edit().synonyms.remove(key);
              catalog.edit().synonyms.put(moved(key), moved(target));
            });
    before.unenforced().forEach(key -> move(catalog.edit().unenforced, key, () -> true));
    before.tables().values().forEach(this::move);
    before
        .invalidViews()
        .forEach(
            (key, view) -> {
              catalog.edit().invalidViews.remove(key);
              catalog.edit().invalidViews.put(moved(key), moved(view));
            });
    for (Definition definition :
        Iterables.<Definition>concat(
            before.views().values(), before.routines().values(), before.triggers().values())) {
      Definition moved = moved(definition);
      if (!moved.equals(definition)) {
        catalog.remove(definition);
        catalog.put(moved);
      }
    }
    Dependents.requireAll(catalog);
  }

  private <V> void move(Catalog.Edits<V> objects, QualifiedName key, Supplier<V> moved) {
    if (key.schema().equals(old)) {
      objects.remove(key);
      objects.put(moved(key), moved.get());
    }
  }

  private void move(Table table) {
    TableDraft draft = new TableDraft(table);
    draft.name = moved(draft.name);
    draft.replaceForeignKeys(key -> key.withParent(moved(key.parent()), key.parentColumns()));
    for (int place = 0; place < draft.entries.size(); place++) {
      draft.set(place, moved(draft.column(place)));
    }
    TableSpec spec = draft.toSpec();
    if (!spec.equals(table.spec())) {
      catalog.hold(table);
      move(catalog.edit().tables, table.spec().name(), () -> table);
      catalog.put(table.describedAs(spec));
    }
  }

  private QualifiedName moved(QualifiedName object) {
    return object.schema().equals(old) ? new QualifiedName(name, object.name()) : object;
  }

  private Column moved(Column column) {
    return column.domain() == null ? column : column.withDomain(moved(column.domain()));
  }

  private DomainSpec moved(DomainSpec domain) {
    return new DomainSpec(moved(domain.name()), moved(domain.value()), domain.checks());
  }

  private ViewSpec moved(ViewSpec view) {
    return new ViewSpec(
        moved(view.name()),
        view.columns(),
        view.querySql(),
        view.querySchema().equals(old) ? name : view.querySchema(),
        view.order(),
        view.comment());
  }

  private Definition moved(Definition definition) {
    if (definition instanceof ViewSpec view) {
      return moved(view);
    } else if (!definition.name().schema().equals(old)) {
      return definition;
    }
    TextEdits text = new TextEdits(definition.sql());
    Statement statement = SqlText.statement(definition.sql()).statement();
    if (definition instanceof TriggerSpec trigger) {
      Trigger written = ((Ddl.CreateTrigger) statement).trigger();
      unqualify(text, written.name());
      unqualify(text, written.table());
      return new TriggerSpec(
          moved(trigger.name()),
          moved(trigger.table()),
          trigger.before(),
          trigger.event(),
          trigger.columns(),
          text.result(),
          trigger.rank(),
          trigger.order(),
          trigger.comment());
    }
    unqualify(text, ((Ddl.CreateRoutine) statement).routine().name());
    return new RoutineSpec(
        moved(definition.name()),
        ((RoutineSpec) definition).function(),
        text.result(),
        definition.order(),
        definition.comment());
  }

  private static void unqualify(TextEdits text, SqlIdentifier name) {
    if (!name.isSimple()) {
      text.replace(name.getParserPosition(), QualifiedName.quote(Names.last(name)));
    }
  }
}
