package io.dgcc.planner.ddl;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.dgcc.parser.ast.Alteration;
import io.dgcc.parser.ast.Constraint;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.planner.write.Names;
import io.dgcc.planner.write.TableExpressions;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.DomainSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.TypeKind;
import io.dgcc.storage.type.TypeNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Creates, changes and drops domains. A column holds its domain as that is now, so every change is
 * passed on to the domains and tables that use it.
 */
final class Domains {
  /** Besides the types' own names, these are the ones in which a script writes types. */
  private static final Set<String> KEPT_NAMES =
      Set.of("DECIMAL", "NUMERIC", "FLOAT", "ENUM", "VARCHAR_IGNORECASE");

  private final CatalogDraft catalog;

  Domains(CatalogDraft catalog) {
    this.catalog = catalog;
  }

  void create(Ddl.CreateDomain create) {
    QualifiedName name = catalog.qualifyNew(create.name());
    if (create.ifNotExists() && isTaken(name)) {
      return;
    }
    requireFree(name);
    Column value = ColumnDefinitions.column(catalog, new TableDraft(name), create.value(), null);
    put(new DomainSpec(name, qualified(value, name), ImmutableList.of()));
    create.checks().forEach(check -> addCheck(find(name), check));
    Dependents.recheck(catalog, name);
  }

  private static Column keeping(Column user, Column was, Column now) {
    if (user.identity() != null || user.isComputed()) {
      return user;
    }
    Column kept =
        now.effectiveDefault() == null && user.defaultSql() == null
            ? user.withDefault(was.defaultSql())
            : user;
    return now.effectiveOnUpdate() == null && user.onUpdateSql() == null
        ? kept.withOnUpdate(was.onUpdateSql())
        : kept;
  }

  private Column qualified(Column value, QualifiedName domain) {
    return value
        .withDefault(DomainText.qualified(value.defaultSql(), domain.schema(), catalog.catalog()))
        .withOnUpdate(
            DomainText.qualified(value.onUpdateSql(), domain.schema(), catalog.catalog()));
  }

  private boolean isTaken(QualifiedName name) {
    try {
      return catalog.catalog().domains().containsKey(name)
          || KEPT_NAMES.contains(name.name())
          || TypeNames.resolve(name.name(), null, null, List.of()).typeName().equals(name.name());
    } catch (DbException noSuchType) {
      return false;
    }
  }

  private void requireFree(QualifiedName name) {
    if (isTaken(name)) {
      throw SqlState.DOMAIN_EXISTS.error("Domain or type \"" + name + "\" already exists");
    }
  }

  DomainSpec find(QualifiedName name) {
    DomainSpec domain = catalog.catalog().domains().get(name);
    if (domain == null) {
      throw notFound(catalog, name);
    }
    return domain;
  }

  static DbException notFound(CatalogDraft catalog, QualifiedName name) {
    return CatalogDraft.notFound(
        SqlState.DOMAIN_NOT_FOUND, "Domain", name, catalog.catalog().domains());
  }

  /** The domain of a schema that has a check of this name. */
  static @Nullable DomainSpec owner(Catalog catalog, QualifiedName check) {
    return catalog.domains().values().stream()
        .filter(
            domain ->
                domain.name().schema().equals(check.schema()) && placeOf(domain, check.name()) >= 0)
        .findFirst()
        .orElse(null);
  }

  private static int placeOf(DomainSpec domain, String check) {
    return Iterables.indexOf(domain.checks(), each -> each.name().equals(check));
  }

  void alter(Ddl.AlterDomain alter) {
    QualifiedName name = catalog.qualify(alter.name());
    if (alter.ifExists() && !catalog.catalog().domains().containsKey(name)) {
      return;
    }
    DomainSpec old = find(name);
    Alteration alteration = alter.alteration();
    if (alteration instanceof Alteration.AlterColumn column) {
      TableDraft table = new TableDraft(name);
      table.add(0, old.value());
      new ColumnAlteration(catalog, table, new Constraints(catalog, table), 0)
          .apply(column.change());
      Column value = qualified(table.column(0), name);
      put(old.withValue(value));
      // As the standard has it, what would be left with no default keeps the one that is dropped.
      changeUsers(name, user -> keeping(user, old.value(), value));
    } else if (alteration instanceof Alteration.Add add) {
      Constraint check = add.constraints().get(0);
      if (!add.ifNotExists() || !names(old).exists(check)) {
        addCheck(old, check);
      }
    } else if (alteration instanceof Alteration.DropConstraint drop) {
      if (!drop.ifExists() || placeOf(old, Names.last(drop.name())) >= 0) {
        changeCheck(old, Names.last(drop.name()), check -> null);
      }
    } else if (alteration instanceof Alteration.RenameConstraint rename) {
      changeCheck(
          old,
          Names.last(rename.name()),
          check ->
              new DomainSpec.Check(
                  names(old).name(rename.newName()), check.around(), check.comment()));
    } else {
      QualifiedName next = catalog.renamed(name, ((Alteration.RenameTable) alteration).newName());
      if (!next.equals(name)) {
        requireFree(next);
        rename(old, next);
        Dependents.requireUnused(catalog, name);
      }
    }
    Dependents.recheck(catalog, name);
  }

  void rename(DomainSpec old, QualifiedName name) {
    DomainSpec renamed = new DomainSpec(name, old.value(), old.checks());
    catalog.edit().domains.remove(old.name());
    catalog.edit().domains.put(name, renamed);
    passOn(old.name(), renamed);
  }

  private Constraints names(DomainSpec domain) {
    return new Constraints(catalog, new TableDraft(domain.name()));
  }

  private void addCheck(DomainSpec domain, Constraint constraint) {
    if (!(constraint instanceof Constraint.Check written)) {
      throw SqlState.SYNTAX_ERROR.error("A domain can have no constraint but a CHECK");
    }
    String sql =
        requireNonNull(
            DomainText.qualified(
                written.condition().text(), domain.name().schema(), catalog.catalog()));
    DomainSpec.Check check =
        new DomainSpec.Check(
            names(domain).name(written.name()), DomainText.aroundValue(sql), written.comment());
    put(
        domain.withChecks(
            ImmutableList.<DomainSpec.Check>builder().addAll(domain.checks()).add(check).build()));
    new TableExpressions(catalog.scope(), domain.asTable()).columnsIn(written.condition().node());
    if (!written.unchecked()) {
      for (Table table : catalog.catalog().tablesMentioning(domain.name().name())) {
        TableStore.verifyChecks(
            catalog,
            table,
            table.spec().columns().stream()
                .filter(
                    column -> column.domains().anyMatch(each -> each.name().equals(domain.name())))
                .map(column -> check.on(column.name()))
                .toList());
      }
    }
  }

  /** Replaces a check by what the function makes of it, which may be nothing. */
  void changeCheck(
      DomainSpec domain,
      String name,
      Function<DomainSpec.Check, DomainSpec.@Nullable Check> change) {
    int place = placeOf(domain, name);
    if (place < 0) {
      throw SqlState.CONSTRAINT_NOT_FOUND.error(
          "Constraint \"" + name + "\" not found in " + domain.name());
    }
    List<DomainSpec.Check> checks = new ArrayList<>(domain.checks());
    DomainSpec.Check changed = change.apply(checks.remove(place));
    if (changed != null) {
      checks.add(place, changed);
    }
    put(domain.withChecks(checks));
  }

  void addLabel(Ddl.AddLabel add) {
    DomainSpec old = find(catalog.qualify(add.name()));
    if (old.type().kind() != TypeKind.ENUM || old.value().domain() != null) {
      throw SqlState.WRONG_OBJECT_TYPE.error("Type " + old.name() + " was not declared as an ENUM");
    }
    List<String> labels = new ArrayList<>(old.type().labels());
    if (add.ifNotExists() && labels.contains(add.label())) {
      return;
    }
    String neighbour = add.neighbour();
    if (neighbour != null && !labels.contains(neighbour)) {
      throw SqlState.NOT_AN_ENUM_LABEL.error(
          Literals.excerpt(neighbour) + " is not a label of " + old.name());
    }
    labels.add(
        neighbour == null ? labels.size() : labels.indexOf(neighbour) + (add.after() ? 1 : 0),
        add.label());
    put(old.withValue(old.value().withType(TypeNames.resolve("ENUM", null, null, labels))));
    Dependents.recheck(
        catalog,
        Stream.concat(
                Stream.of(old.name()),
                catalog.catalog().tablesMentioning(old.name().name()).stream()
                    .map(table -> table.spec().name()))
            .toArray(QualifiedName[]::new));
  }

  void put(DomainSpec domain) {
    catalog.edit().domains.put(domain.name(), domain);
    passOn(domain.name(), domain);
  }

  private void passOn(QualifiedName old, DomainSpec now) {
    changeUsers(old, column -> column.withDomain(now).withType(now.type()));
  }

  /** Changes the columns and the domains that were declared with a domain. */
  private void changeUsers(QualifiedName old, UnaryOperator<Column> update) {
    childrenOf(old).forEach(child -> put(child.withValue(update.apply(child.value()))));
    forEachUser(old, (table, place) -> table.set(place, update.apply(table.column(place))));
  }

  /** Under CASCADE, what used the domain keeps its default and its checks as its own. */
  void drop(QualifiedName name, boolean cascade) {
    DomainSpec domain = find(name);
    for (DomainSpec child : childrenOf(name)) {
      refuseUnless(cascade, name, "domain " + child.name());
      put(child.withValue(detached(child.value(), domain)));
      for (DomainSpec.Check check : domain.checks()) {
        DomainSpec heir = find(child.name());
        put(
            heir.withChecks(
                ImmutableList.<DomainSpec.Check>builder()
                    .addAll(heir.checks())
                    .add(new DomainSpec.Check(names(heir).name(null), check.around(), null))
                    .build()));
      }
    }
    forEachUser(
        name,
        (table, place) -> {
          Column column = table.column(place);
          refuseUnless(cascade, name, "column " + table.name + "." + column.name());
          table.set(place, detached(column, domain));
          Constraints constraints = new Constraints(catalog, table);
          domain.checks().forEach(check -> constraints.adopt(check.on(column.name())));
        });
    catalog.edit().domains.remove(name);
  }

  private static Column detached(Column column, DomainSpec domain) {
    Column inheriting = column.withDomain(domain.withValue(domain.value().withDomain(null)));
    return column
        .withDefault(inheriting.effectiveDefault())
        .withOnUpdate(inheriting.effectiveOnUpdate())
        .withDomain(domain.value().domain());
  }

  private static void refuseUnless(boolean cascade, QualifiedName domain, String user) {
    if (!cascade) {
      throw SqlState.HAS_DEPENDENTS.error(
          "Cannot drop domain "
              + domain
              + ", which "
              + user
              + " uses; change that first, or use CASCADE");
    }
  }

  private List<DomainSpec> childrenOf(QualifiedName name) {
    return catalog.catalog().domains().values().stream()
        .filter(domain -> isOf(domain.value(), name))
        .toList();
  }

  private static boolean isOf(Column column, QualifiedName domain) {
    return column.domain() != null && column.domain().name().equals(domain);
  }

  private void forEachUser(QualifiedName domain, ObjIntConsumer<TableDraft> change) {
    for (Table old : catalog.catalog().tablesMentioning(domain.name())) {
      TableDraft table = new TableDraft(old);
      int[] places =
          IntStream.range(0, table.entries.size())
              .filter(place -> isOf(table.column(place), domain))
              .toArray();
      if (places.length > 0) {
        Arrays.stream(places).forEach(place -> change.accept(table, place));
        TableStore.save(catalog, table);
      }
    }
  }
}
