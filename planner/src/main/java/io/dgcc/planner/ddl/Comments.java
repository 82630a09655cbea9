package io.dgcc.planner.ddl;

import com.google.common.collect.ImmutableList;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.planner.write.Names;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.ConstantSpec;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.Sequence;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.ViewSpec;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** COMMENT ON. */
final class Comments {
  private Comments() {}

  static void apply(CatalogDraft catalog, Ddl.Comment comment) {
    SqlIdentifier name = comment.name();
    String text = comment.text();
    switch (comment.kind()) {
      case TABLE, VIEW -> {
        ViewSpec view = catalog.catalog().views().get(catalog.qualify(name));
        if (view != null) {
          put(catalog, view, view.columns(), text);
        } else {
          TableStore.change(catalog, catalog.table(name), table -> table.comment = text);
        }
      }
      case COLUMN -> onColumn(catalog, name, text);
      case INDEX, CONSTRAINT ->
          onMember(
              catalog, catalog.qualify(name), comment.kind() == Ddl.ObjectKind.CONSTRAINT, text);
      case SEQUENCE -> {
        QualifiedName qualified = catalog.qualify(name);
        Sequence old = Counters.find(catalog, qualified);
        catalog
            .edit()
            .sequences
            .put(
                qualified,
                new Sequence(qualified.toString(), old.options(), old.position(), text, old));
      }
      case PROCEDURE, FUNCTION, ROUTINE, ALIAS -> {
        RoutineSpec old =
            Drops.requireRoutine(catalog.catalog(), comment.kind(), catalog.qualify(name));
        catalog.put(new RoutineSpec(old.name(), old.function(), old.sql(), old.order(), text));
      }
      case TRIGGER -> catalog.put(Triggers.find(catalog, catalog.qualify(name)).withComment(text));
      case DOMAIN -> {
        Domains domains = new Domains(catalog);
        DomainSpec old = domains.find(catalog.qualify(name));
        domains.put(old.withValue(old.value().withComment(text)));
      }
      case CONSTANT -> {
        ConstantSpec old = OtherNames.findConstant(catalog, catalog.qualify(name));
        catalog
            .edit()
            .constants
            .put(old.name(), new ConstantSpec(old.name(), old.type(), old.value(), text));
      }
      case SCHEMA -> {
        if (!catalog.catalog().schemas().contains(Names.last(name))) {
          throw Names.schemaNotFound(Names.last(name), catalog.catalog());
        }
        catalog.edit().commentOnSchema(Names.last(name), text);
      }
      case SYNONYM -> throw DbException.unsupported("COMMENT ON SYNONYM");
    }
  }

  private static void onColumn(CatalogDraft catalog, SqlIdentifier name, @Nullable String text) {
    if (name.isSimple()) {
      throw SqlState.SYNTAX_ERROR.error("COMMENT ON COLUMN needs a name of the form table.column");
    }
    ViewSpec view = catalog.catalog().views().get(catalog.qualify(name.skipLast(1)));
    if (view != null) {
      List<Column> columns = new ArrayList<>(view.columns());
      int place = Names.column(name, view.name(), columns);
      columns.set(place, columns.get(place).withComment(text));
      put(catalog, view, columns, view.comment());
    } else {
      TableStore.change(
          catalog,
          catalog.table(name.skipLast(1)),
          table -> {
            int place = table.placeOf(name);
            table.set(place, table.column(place).withComment(text));
          });
    }
  }

  private static void put(
      CatalogDraft catalog, ViewSpec view, List<Column> columns, @Nullable String text) {
    catalog.put(
        new ViewSpec(
            view.name(),
            ImmutableList.copyOf(columns),
            view.querySql(),
            view.querySchema(),
            view.order(),
            text));
  }

  private static void onMember(
      CatalogDraft catalog, QualifiedName name, boolean constraint, @Nullable String text) {
    TableSpec.Member member = new TableSpec.Member(constraint, name.name());
    Table owner = catalog.owner(name.schema(), member);
    DomainSpec domain = constraint ? Domains.owner(catalog.catalog(), name) : null;
    if (domain != null) {
      new Domains(catalog)
          .changeCheck(
              domain,
              name.name(),
              check -> new DomainSpec.Check(check.name(), check.around(), text));
      return;
    } else if (owner == null) {
      throw constraint
          ? SqlState.CONSTRAINT_NOT_FOUND.error("Constraint \"" + name + "\" not found")
          : Indexes.notFound(name);
    }
    TableStore.change(catalog, owner, table -> table.remark(member, text));
  }
}
