package io.dgcc.planner.ddl;

import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.text.Spelling;
import io.dgcc.planner.write.Names;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.persistent.Register;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.schema.ViewSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.Literals;
import java.util.function.Consumer;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** The catalogue as one statement changes it. */
final class CatalogDraft {
  final DdlContext context;
  private Catalog built;
  private Catalog.@Nullable Builder edits;

  CatalogDraft(DdlContext context) {
    this.context = context;
    this.built = context.catalog();
  }

  /** The catalogue with the changes so far. */
  Catalog catalog() {
    if (edits != null) {
      built = edits.build();
      edits = null;
    }
    return built;
  }

  Catalog.Builder edit() {
    if (edits == null) {
      edits = built.toBuilder();
    }
    return edits;
  }

  /** Makes a change that counts as a statement of its own for what depends on it. */
  void step(Consumer<CatalogDraft> change) {
    CatalogDraft step = new CatalogDraft(new LaterContext(context, catalog()));
    change.accept(step);
    built = step.catalog();
  }

  boolean isMySql() {
    return built.dialect().mode() == Dialect.Mode.MYSQL;
  }

  Scope scope() {
    return context.scope(catalog(), context.standpoint());
  }

  /** A scope for text that is stored, and so sees no search path. */
  Scope storedScope() {
    return context.scope(catalog(), context.standpoint().stored(context.schema()));
  }

  /** A name, once it is known that the user may change the objects of its schema. */
  @CanIgnoreReturnValue
  QualifiedName permitted(QualifiedName name) {
    context.standpoint().require(Privilege.CREATE, name, context.catalog());
    return name;
  }

  /** The name of an object that the statement changes. */
  QualifiedName qualify(SqlIdentifier name) {
    Catalog known = context.catalog();
    return permitted(
        Names.find(
            name,
            known,
            context.standpoint(),
            each ->
                known.hasRelation(each)
                    || known.sequences().containsKey(each)
                    || known.domains().containsKey(each)
                    || known.constants().containsKey(each)
                    || known.synonyms().containsKey(each)
                    || known.triggers().containsKey(each)
                    || known.routines().containsKey(each)
                    || !Iterables.isEmpty(known.tablesWithMember(each))));
  }

  QualifiedName qualifyNew(SqlIdentifier name) {
    if (!name.isSimple() && QualifiedName.isTemporary(Names.last(name.skipLast(1)))) {
      throw DbException.unsupported("Creating an object in the schema of local temporary tables");
    }
    return permitted(
        new QualifiedName(
            Names.qualify(name, context.catalog(), context.schema()).schema(), newName(name)));
  }

  /** The new name of an object, which stays in its schema. */
  QualifiedName renamed(QualifiedName old, SqlIdentifier name) {
    if (!name.isSimple() && !qualify(name).schema().equals(old.schema())) {
      throw SqlState.SCHEMA_MISMATCH.error(
          "\"" + Names.last(name) + "\" must be in the schema of " + old);
    }
    return new QualifiedName(old.schema(), newName(name));
  }

  static String newName(SqlIdentifier identifier) {
    String name = Names.last(identifier);
    if (name.length() > Limits.NAME_LENGTH) {
      throw Names.at(
          identifier,
          SqlState.NAME_TOO_LONG.error(
              "Name "
                  + Literals.excerpt(name)
                  + " is longer than "
                  + Limits.NAME_LENGTH
                  + " characters"));
    }
    return name;
  }

  /** Whether a table, a view or a synonym has this name. */
  boolean hasRelation(QualifiedName name) {
    return catalog().hasRelation(name)
        || catalog().invalidViews().containsKey(name)
        || catalog().synonyms().containsKey(name);
  }

  Table table(SqlIdentifier name) {
    return table(name, context.schema());
  }

  /** A table that is looked for in this schema first. */
  Table table(SqlIdentifier name, String schema) {
    Standpoint from = context.standpoint();
    Table table = Names.table(name, catalog(), from.along(schema, from.path()));
    permitted(table.spec().name());
    return table;
  }

  /** The table of a schema that has an index or a constraint of this name. */
  @Nullable Table owner(String schema, TableSpec.Member member) {
    Table generated = null;
    for (Table table : catalog().tablesWithMember(new QualifiedName(schema, member.name()))) {
      if (table.spec().has(member)) {
        // An index that a user named hides one that is named after its constraint.
        if (member.constraint()
            || table.spec().indexes().stream()
                .anyMatch(
                    index -> index.constraint() == null && index.name().equals(member.name()))) {
          return table;
        }
        generated = table;
      }
    }
    return generated;
  }

  /** Waits for the transactions that use a table. */
  void hold(Table table) {
    context.frame().rows().hold(table);
  }

  void remove(Table table) {
    hold(table);
    edit().tables.remove(table.spec().name());
    edit().unenforced.remove(table.spec().name());
  }

  void put(Table table) {
    edit().tables.put(table.spec().name(), table);
  }

  void put(Definition definition) {
    put(edit(), definition);
  }

  static void put(Catalog.Builder catalog, Definition definition) {
    if (definition instanceof ViewSpec view) {
      catalog.views.put(view.name(), view);
    } else if (definition instanceof TriggerSpec trigger) {
      catalog.triggers.put(trigger.name(), trigger);
    } else {
      catalog.routines.put(definition.name(), (RoutineSpec) definition);
    }
  }

  void remove(Definition definition) {
    (definition instanceof ViewSpec
            ? edit().views
            : definition instanceof TriggerSpec ? edit().triggers : edit().routines)
        .remove(definition.name());
  }

  static DbException notFound(
      SqlState state, String kind, QualifiedName name, Register<QualifiedName, ?> known) {
    return state.error(
        kind
            + " \""
            + name
            + "\" not found"
            + Spelling.hint(
                name.name(),
                Iterables.transform(Spelling.candidates(name.name(), known), QualifiedName::name)));
  }
}
