package io.dgcc.planner.ddl;

import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Streams;
import io.dgcc.parser.ast.Dcl;
import io.dgcc.planner.write.Names;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.persistent.Register;
import io.dgcc.storage.rights.Privilege;
import io.dgcc.storage.rights.Rights;
import io.dgcc.storage.rights.Securable;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.table.Catalog;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlIdentifier;

/** GRANT and REVOKE of privileges, and what other DDL does to them. */
final class Grants {
  private Grants() {}

  static void apply(CatalogDraft draft, Dcl.Privileges change) {
    Catalog catalog = draft.catalog();
    Securable.Kind kind =
        switch (change.target()) {
          case TABLE -> Securable.Kind.TABLE;
          case SEQUENCE -> Securable.Kind.SEQUENCE;
          case SCHEMA -> Securable.Kind.SCHEMA;
          case PROCEDURE, FUNCTION, ROUTINE -> Securable.Kind.ROUTINE;
        };
    List<Securable> objects =
        change.names().stream().flatMap(name -> objects(draft, change, kind, name)).toList();
    Rights rights = catalog.rights();
    for (String grantee : change.grantees()) {
      if (!grantee.equals(Rights.EVERYONE)) {
        Accounts.find(rights, grantee);
      }
    }
    for (Securable object : objects) {
      SetMultimap<String, Privilege> granted = LinkedHashMultimap.create(rights.on(object));
      Set<Privilege> privileges = privileges(change.privileges(), object);
      for (String grantee : change.grantees()) {
        if (change.grant()) {
          granted.putAll(grantee, privileges);
        } else {
          granted.get(grantee).removeAll(privileges);
        }
      }
      rights = rights.with(object, granted);
    }
    draft.edit().rights(rights);
  }

  private static Set<Privilege> privileges(List<String> names, Securable object) {
    Set<Privilege> privileges = EnumSet.noneOf(Privilege.class);
    for (String name : names) {
      // PostgreSQL's scripts grant SELECT on a sequence, for its current value.
      Privilege privilege =
          object.kind() == Securable.Kind.SEQUENCE
                  && (name.equals("SELECT") || name.equals("UPDATE"))
              ? Privilege.USAGE
              : Privilege.valueOf(name);
      if (!object.kind().privileges().contains(privilege)) {
        throw SqlState.INVALID_VALUE.error(
            name + " is no privilege of " + object + ", which has " + object.kind().privileges());
      }
      privileges.add(privilege);
    }
    return names.isEmpty() ? object.kind().privileges() : privileges;
  }

  private static Stream<Securable> objects(
      CatalogDraft draft, Dcl.Privileges change, Securable.Kind kind, SqlIdentifier name) {
    Catalog catalog = draft.catalog();
    if (kind != Securable.Kind.SCHEMA && !change.inSchemas()) {
      QualifiedName found = draft.qualify(name);
      if (QualifiedName.isTemporary(found.schema())) {
        throw DbException.unsupported("A privilege on a local temporary table");
      }
      // With no kind named, it may be any.
      return Stream.of(
          Stream.of(
                  kind == Securable.Kind.TABLE
                      ? Securable.Kind.values()
                      : new Securable.Kind[] {kind})
              .filter(each -> each != Securable.Kind.SCHEMA)
              .map(each -> new Securable(each, found))
              .filter(object -> exists(object, catalog))
              .findFirst()
              .orElseThrow(() -> notFound(new Securable(kind, found), catalog)));
    }
    Securable schema = Securable.schema(Names.last(name));
    if (!exists(schema, catalog)) {
      throw Names.schemaNotFound(Names.last(name), catalog);
    } else if (kind == Securable.Kind.SCHEMA) {
      draft.context.standpoint().requireAdmin("granting and revoking on a schema", catalog);
      return Stream.of(schema);
    }
    draft.permitted(schema.name());
    Stream<QualifiedName> all =
        switch (change.target()) {
          case TABLE ->
              Stream.concat(catalog.tables().keySet().stream(), catalog.views().keySet().stream());
          case SEQUENCE -> catalog.sequences().keySet().stream();
          default ->
              catalog.routines().values().stream()
                  .filter(
                      routine ->
                          change.target() == Dcl.Target.ROUTINE
                              || routine.kind().equals(change.target().name()))
                  .map(RoutineSpec::name);
        };
    return all.filter(each -> each.schema().equals(schema.name().schema()))
        .map(each -> new Securable(kind, each));
  }

  private static DbException notFound(Securable object, Catalog catalog) {
    return switch (object.kind()) {
      case ROUTINE ->
          CatalogDraft.notFound(
              SqlState.ROUTINE_NOT_FOUND, "Routine", object.name(), catalog.routines());
      case SEQUENCE ->
          CatalogDraft.notFound(
              SqlState.SEQUENCE_NOT_FOUND, "Sequence", object.name(), catalog.sequences());
      default ->
          CatalogDraft.notFound(SqlState.TABLE_NOT_FOUND, "Table", object.name(), catalog.tables());
    };
  }

  private static boolean exists(Securable object, Catalog catalog) {
    return switch (object.kind()) {
      case TABLE -> catalog.hasRelation(object.name());
      case ROUTINE -> catalog.routines().containsKey(object.name());
      case SEQUENCE -> catalog.sequences().containsKey(object.name());
      case SCHEMA -> catalog.schemas().contains(object.name().schema());
    };
  }

  /**
   * Has grants follow the objects that a statement renamed, and go with those that it dropped, so
   * that a later object of the same name starts with none.
   */
  static void follow(CatalogDraft draft) {
    Catalog before = draft.context.catalog();
    if (before.rights().grants().isEmpty()) {
      return;
    }
    Catalog after = draft.catalog();
    List<Securable> come = changed(before, after);
    Rights rights = after.rights();
    List<Securable> gone = changed(after, before);
    for (Securable old : gone) {
      // No statement both drops and creates, and one that renames many renames their schema.
      for (Securable now : rights.on(old).isEmpty() ? List.<Securable>of() : come) {
        if (now.kind() == old.kind()
            && (gone.size() == 1
                || old.kind() == Securable.Kind.SCHEMA
                || now.name().name().equals(old.name().name()))) {
          rights = rights.with(now, rights.on(old));
        }
      }
      rights = rights.with(old, ImmutableSetMultimap.of());
    }
    if (!gone.isEmpty()) {
      draft.edit().rights(rights);
    }
  }

  /** The objects that the second catalogue has, and the first has not. */
  private static List<Securable> changed(Catalog first, Catalog second) {
    return Streams.concat(
            added(Securable.Kind.TABLE, first.tables(), second.tables()),
            added(Securable.Kind.TABLE, first.views(), second.views()),
            added(Securable.Kind.ROUTINE, first.routines(), second.routines()),
            added(Securable.Kind.SEQUENCE, first.sequences(), second.sequences()),
            second.schemas().stream().map(Securable::schema))
        .filter(object -> !exists(object, first))
        .toList();
  }

  private static <V> Stream<Securable> added(
      Securable.Kind kind, Register<QualifiedName, V> first, Register<QualifiedName, V> second) {
    return second.changesSince(first).come().stream().map(item -> new Securable(kind, item.key()));
  }
}
