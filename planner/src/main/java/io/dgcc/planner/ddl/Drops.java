package io.dgcc.planner.ddl;

import static java.util.Objects.requireNonNull;

import com.google.common.base.CaseFormat;
import com.google.common.collect.Streams;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.planner.write.Names;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.schema.TriggerSpec;
import io.dgcc.storage.schema.ViewSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** DROP, of every kind of object. */
final class Drops {
  private final CatalogDraft catalog;
  private final Catalog before;
  private final Dependents dependents;
  private final Set<QualifiedName> droppedTables = new HashSet<>();

  /** The sequences, constants and domains that have gone, which expressions may name. */
  private final Set<QualifiedName> droppedValues = new LinkedHashSet<>();

  Drops(CatalogDraft catalog) {
    this.catalog = catalog;
    this.before = catalog.catalog();
    this.dependents = new Dependents(catalog);
  }

  void everything() {
    before.tables().values().forEach(catalog::remove);
    Catalog.Builder edits = catalog.edit();
    edits.views.clear();
    edits.routines.clear();
    edits.sequences.clear();
    edits.triggers.clear();
    edits.domains.clear();
    edits.constants.clear();
    edits.synonyms.clear();
    edits.invalidViews.clear();
    before.schemas().stream()
        .filter(schema -> !schema.equals(QualifiedName.PUBLIC))
        .forEach(edits::removeSchema);
  }

  void apply(Ddl.Drop drop) {
    boolean cascade =
        drop.behavior() == Ddl.Behavior.CASCADE
            || (drop.kind() == Ddl.ObjectKind.TABLE
                && Names.last(drop.names().get(0)).equals(LobAliases.PARTS)
                && drop.names().size() == 1
                && before.semantics() != Semantics.V1);
    for (SqlIdentifier name : drop.names()) {
      if (drop.kind() == Ddl.ObjectKind.SCHEMA) {
        schema(Names.last(name), drop.ifExists(), cascade);
      } else {
        object(drop.kind(), name, drop.ifExists(), cascade);
      }
    }
    dropForeignKeys(cascade);
    droppedValues.forEach(name -> Dependents.requireUnused(catalog, name));
    dependents.settle(cascade ? Ddl.Behavior.CASCADE : drop.behavior(), SqlState.HAS_DEPENDENTS);
    OtherNames.dropOrphans(catalog);
  }

  private void object(
      Ddl.ObjectKind kind, SqlIdentifier identifier, boolean ifExists, boolean cascade) {
    QualifiedName name = catalog.qualify(identifier);
    if (ifExists
        && identifier.isSimple()
        && !name.schema().equals(catalog.context.schema())
        && !QualifiedName.isTemporary(name.schema())) {
      // A script that clears the way for its own objects must not hit those along the search path.
      return;
    }
    if ((kind == Ddl.ObjectKind.TABLE || kind == Ddl.ObjectKind.VIEW)
        && before.invalidViews().containsKey(name)) {
      catalog.edit().invalidViews.remove(name);
      return;
    }
    switch (kind) {
      case DOMAIN -> {
        if (!ifExists || before.domains().containsKey(name)) {
          domain(name, cascade);
        }
      }
      case CONSTANT -> {
        if (!ifExists || before.constants().containsKey(name)) {
          constant(OtherNames.findConstant(catalog, name).name());
        }
      }
      case SYNONYM -> {
        if (before.synonyms().containsKey(name)) {
          synonym(name);
        } else if (!ifExists) {
          throw CatalogDraft.notFound(SqlState.TABLE_NOT_FOUND, "Synonym", name, before.synonyms());
        }
      }
      case TABLE -> {
        ViewSpec view = before.views().get(name);
        if (view != null) {
          dependents.drop(view);
        } else if (!ifExists && before.synonyms().containsKey(name)) {
          throw SqlState.TABLE_NOT_FOUND.error("\"" + name + "\" is a synonym; use DROP SYNONYM");
        } else if (!ifExists || before.tables().containsKey(name)) {
          table(Names.table(identifier, before, catalog.context.standpoint()));
        }
      }
      case VIEW -> {
        if (!ifExists || catalog.hasRelation(name)) {
          dependents.drop(Views.find(catalog, name));
        }
      }
      case SEQUENCE -> {
        if (!ifExists || before.sequences().containsKey(name)) {
          Counters.find(catalog, name);
          sequence(name);
        }
      }
      case INDEX -> Indexes.drop(catalog, name, ifExists);
      case TRIGGER -> {
        if (!ifExists || before.triggers().containsKey(name)) {
          TriggerSpec trigger = Triggers.find(catalog, name);
          catalog.hold(requireNonNull(before.tables().get(trigger.table())));
          catalog.remove(trigger);
        }
      }
      default -> {
        if (!ifExists || routine(before, kind, name) != null) {
          dependents.drop(requireRoutine(before, kind, name));
        }
      }
    }
  }

  private static @Nullable RoutineSpec routine(
      Catalog catalog, Ddl.ObjectKind kind, QualifiedName name) {
    RoutineSpec routine = catalog.routines().get(name);
    return routine != null
            && (kind == Ddl.ObjectKind.ROUTINE
                || kind == Ddl.ObjectKind.ALIAS
                || routine.kind().equals(kind.name()))
        ? routine
        : null;
  }

  static RoutineSpec requireRoutine(Catalog catalog, Ddl.ObjectKind kind, QualifiedName name) {
    RoutineSpec routine = routine(catalog, kind, name);
    if (routine == null) {
      throw CatalogDraft.notFound(
          kind == Ddl.ObjectKind.ALIAS ? SqlState.ALIAS_NOT_FOUND : SqlState.ROUTINE_NOT_FOUND,
          CaseFormat.UPPER_UNDERSCORE.to(CaseFormat.UPPER_CAMEL, kind.name()),
          name,
          catalog.routines());
    }
    return routine;
  }

  private void table(Table table) {
    catalog.remove(table);
    before.triggersOn(table.spec().name()).forEach(catalog::remove);
    droppedTables.add(table.spec().name());
    dependents.changed(table.spec().name());
  }

  private void sequence(QualifiedName name) {
    catalog.edit().sequences.remove(name);
    gone(name);
  }

  private void domain(QualifiedName name, boolean cascade) {
    new Domains(catalog).drop(name, cascade);
    gone(name);
  }

  private void constant(QualifiedName name) {
    catalog.edit().constants.remove(name);
    gone(name);
  }

  private void synonym(QualifiedName name) {
    catalog.edit().synonyms.remove(name);
    dependents.changed(name);
  }

  private void gone(QualifiedName name) {
    droppedValues.add(name);
    dependents.changed(name);
  }

  private void schema(String schema, boolean ifExists, boolean cascade) {
    if (!Schemas.findToRemove(before, schema, ifExists)) {
      return;
    }
    Predicate<QualifiedName> goes =
        name -> {
          if (name.schema().equals(schema) && !cascade) {
            throw SqlState.HAS_DEPENDENTS.error(
                "Schema "
                    + schema
                    + " still holds "
                    + name.name()
                    + "; drop that first, or use CASCADE");
          }
          return name.schema().equals(schema);
        };
    before.tables().values().stream()
        .filter(table -> goes.test(table.spec().name()))
        .forEach(this::table);
    before.sequences().keySet().stream().filter(goes).forEach(this::sequence);
    Definition.inOrder(before.views().values(), before.routines().values()).stream()
        .filter(definition -> goes.test(definition.name()))
        .forEach(dependents::drop);
    before.synonyms().keySet().stream().filter(goes).forEach(this::synonym);
    before.constants().keySet().stream().filter(goes).forEach(this::constant);
    before.domains().keySet().stream().filter(goes).forEach(name -> domain(name, true));
    before.invalidViews().values().stream()
        .filter(view -> goes.test(view.name()) || view.querySchema().equals(schema))
        .forEach(view -> catalog.edit().invalidViews.remove(view.name()));
    catalog.edit().removeSchema(schema);
    dependents.changed(new QualifiedName(schema, schema));
  }

  /** The tables that are left of those that refer to a dropped one. */
  private List<Table> orphans() {
    return catalog
        .catalog()
        .tables()
        .inOrder(
            droppedTables.stream()
                .flatMap(name -> Streams.stream(before.childrenOf(name)))
                .map(table -> table.spec().name())
                .filter(name -> !droppedTables.contains(name)));
  }

  private void dropForeignKeys(boolean cascade) {
    for (Table child : orphans()) {
      List<ForeignKey> keys =
          child.spec().foreignKeys().stream()
              .filter(key -> droppedTables.contains(key.parent()))
              .toList();
      if (!cascade) {
        throw SqlState.HAS_DEPENDENTS.error(
            "Cannot drop %s, to which foreign key \"%s\" of %s refers; drop that first, or use CASCADE"
                .formatted(keys.get(0).parent(), keys.get(0).name(), child.spec().name()));
      }
      TableStore.change(catalog, child, table -> table.foreignKeys.removeAll(keys));
    }
  }
}
