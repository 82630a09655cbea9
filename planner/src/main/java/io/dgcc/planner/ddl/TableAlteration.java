package io.dgcc.planner.ddl;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import io.dgcc.parser.ast.Alteration;
import io.dgcc.parser.ast.ColumnDefinition;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.SequenceOptions;
import io.dgcc.planner.write.Names;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Table;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlIdentifier;

/** ALTER TABLE. */
final class TableAlteration {
  private final CatalogDraft catalog;
  private final TableDraft table;
  private final Constraints constraints;

  private TableAlteration(CatalogDraft catalog, Table old) {
    this.catalog = catalog;
    this.table = new TableDraft(old);
    this.constraints = new Constraints(catalog, table);
  }

  static void apply(CatalogDraft catalog, Ddl.AlterTable alter) {
    if (alter.ifExists() && !catalog.hasRelation(catalog.qualify(alter.table()))) {
      return;
    }
    if (alter.alteration() instanceof Alteration.RenameTable rename
        && catalog.catalog().views().containsKey(catalog.qualify(alter.table()))) {
      Views.rename(
          catalog,
          new Ddl.Rename(alter.pos(), Ddl.ObjectKind.VIEW, false, alter.table(), rename.newName()));
      return;
    }
    Table old = catalog.table(alter.table());
    catalog.hold(old);
    Alteration alteration = alter.alteration();
    if (alteration instanceof Alteration.Several several) {
      for (Alteration each : several.alterations()) {
        catalog.step(
            step -> apply(step, new Ddl.AlterTable(alter.pos(), false, alter.table(), each)));
      }
      return;
    } else if (alteration instanceof Alteration.ReferentialIntegrity set) {
      enforce(catalog, old, set);
      return;
    }
    TableAlteration change = new TableAlteration(catalog, old);
    change.apply(alteration);
    change.requireSameConstants(old.spec());
    if (!change.table.name.equals(old.spec().name())) {
      catalog.remove(old);
      if (catalog.context.catalog().unenforced().contains(old.spec().name())) {
        catalog.edit().unenforced.put(change.table.name, true);
      }
    }
    TableStore.save(catalog, change.table);
    if (alteration instanceof Alteration.DropColumns drop) {
      Dependents dependents = new Dependents(catalog);
      dependents.changed(old.spec().name());
      dependents.settle(drop.behavior(), SqlState.COLUMN_IS_REFERENCED);
    } else if (!(alteration instanceof Alteration.Add add && add.columns().isEmpty())) {
      Dependents.recheck(catalog, old.spec().name(), change.table.name);
    }
  }

  private void apply(Alteration alteration) {
    if (alteration instanceof Alteration.Add add) {
      add(add);
    } else if (alteration instanceof Alteration.DropColumns drop) {
      dropColumns(drop);
    } else if (alteration instanceof Alteration.AlterColumn alter) {
      if (!alter.ifExists() || table.hasColumn(Names.last(alter.column()))) {
        new ColumnAlteration(catalog, table, constraints, table.placeOf(alter.column()))
            .apply(alter.change());
      }
    } else if (alteration instanceof Alteration.DropConstraint drop) {
      if (!drop.ifExists() || constraints.has(drop.name())) {
        constraints.drop(
            constraints.requireOwn(drop.name()),
            drop.behavior() == Ddl.Behavior.CASCADE ? null : SqlState.CONSTRAINT_IS_REFERENCED);
      }
    } else if (alteration instanceof Alteration.DropIndex drop) {
      dropIndex(drop);
    } else if (alteration instanceof Alteration.RestartIdentity restart) {
      int place = table.toSpec().identityColumn();
      if (place < 0) {
        throw SqlState.COLUMN_NOT_FOUND.error(
            "Table " + table.name + " has no AUTO_INCREMENT column");
      }
      new ColumnAlteration(catalog, table, constraints, place)
          .apply(new Alteration.AlterIdentity(null, SequenceOptions.restart(restart.value())));
    } else if (alteration instanceof Alteration.DropPrimaryKey) {
      if (table.primaryKey == null) {
        throw SqlState.INDEX_NOT_FOUND.error("Table " + table.name + " has no primary key");
      }
      constraints.drop(
          requireNonNull(table.primaryKey.constraint()), SqlState.INDEX_BELONGS_TO_CONSTRAINT);
    } else if (alteration instanceof Alteration.RenameConstraint rename) {
      constraints.rename(rename.name(), rename.newName());
    } else {
      rename(catalog.renamed(table.name, ((Alteration.RenameTable) alteration).newName()));
    }
  }

  /** A column hides a constant, so one that comes or goes could change what an expression means. */
  private void requireSameConstants(TableSpec old) {
    if (catalog.catalog().constants().isEmpty()) {
      return;
    }
    TableSpec now = table.toSpec();
    Set<String> changed =
        Sets.union(
            Sets.difference(constantsIn(old, old), constantsIn(old, now)),
            Sets.difference(constantsIn(now, now), constantsIn(now, old)));
    if (!changed.isEmpty()) {
      throw SqlState.HAS_DEPENDENTS.error(
          "The statement would change whether "
              + changed.iterator().next()
              + " means a column or a constant in a check or a computed column of "
              + table.name
              + "; change that first");
    }
  }

  /** The names in one table's checks and computed columns that would mean constants in another. */
  private Set<String> constantsIn(TableSpec written, TableSpec read) {
    return Stream.concat(
            written.checks().stream().map(TableSpec.Check::sql),
            written.columns().stream().map(Column::computedSql).filter(Objects::nonNull))
        .flatMap(CheckText::names)
        .filter(SqlIdentifier::isSimple)
        .map(SqlIdentifier::getSimple)
        .filter(
            name ->
                read.indexOf(name) < 0
                    && catalog
                        .catalog()
                        .constants()
                        .containsKey(new QualifiedName(table.name.schema(), name)))
        .collect(toImmutableSet());
  }

  private static void enforce(
      CatalogDraft catalog, Table table, Alteration.ReferentialIntegrity set) {
    QualifiedName name = table.spec().name();
    if (set.enabled() && set.check()) {
      TableStore.verifyKeys(catalog, table);
    }
    if (set.enabled() == catalog.catalog().unenforced().contains(name)) {
      if (set.enabled()) {
        catalog.edit().unenforced.remove(name);
      } else {
        catalog.edit().unenforced.put(name, true);
      }
    }
  }

  /** To MySQL a unique constraint is an index too. */
  private void dropIndex(Alteration.DropIndex drop) {
    if (!table.indexes.removeIf(index -> index.name().equals(Names.last(drop.name())))
        && (!drop.ifExists() || constraints.has(drop.name()))) {
      constraints.drop(constraints.requireOwn(drop.name()), SqlState.CONSTRAINT_IS_REFERENCED);
    }
  }

  private void add(Alteration.Add add) {
    if (add.ifNotExists()
        && (add.columns().isEmpty()
            ? add.constraints().stream().anyMatch(constraints::exists)
            : add.columns().stream()
                .anyMatch(column -> table.hasColumn(Names.last(column.name()))))) {
      return;
    }
    Alteration.Placement placement = add.placement();
    int place = table.entries.size();
    if (placement != null) {
      place =
          placement.column() == null
              ? 0
              : table.placeOf(placement.column()) + (placement.after() ? 1 : 0);
    }
    for (ColumnDefinition definition : add.columns()) {
      table.add(place, ColumnDefinitions.column(catalog, table, definition, null));
      table.fill(place++, add.using());
    }
    constraints.add(add.constraints());
  }

  private void rename(QualifiedName name) {
    if (!name.equals(table.name) && catalog.hasRelation(name)) {
      throw TableCreation.exists(name);
    }
    constraints.replaceReferences(key -> key.withParent(name, key.parentColumns()));
    Triggers.follow(catalog, table.name, name, column -> column);
    OtherNames.follow(catalog, table.name, name);
    table.name = name;
  }

  private void dropColumns(Alteration.DropColumns drop) {
    Set<String> dropped = new LinkedHashSet<>();
    for (SqlIdentifier column : drop.columns()) {
      if (!drop.ifExists() || table.hasColumn(Names.last(column))) {
        dropped.add(table.column(table.placeOf(column)).name());
      }
    }
    if (!dropped.isEmpty() && dropped.size() == table.entries.size()) {
      throw SqlState.LAST_COLUMN.error("Cannot drop the last column of " + table.name);
    }
    // What uses only dropped columns goes with them.
    BiPredicate<String, List<String>> goes =
        (user, columns) -> {
          if (Collections.disjoint(columns, dropped)) {
            return false;
          } else if (dropped.containsAll(columns) || drop.behavior() == Ddl.Behavior.CASCADE) {
            return true;
          }
          throw SqlState.COLUMN_IS_REFERENCED.error(
              "Cannot drop "
                  + String.join(", ", dropped)
                  + ", which \""
                  + user
                  + "\" uses with other columns; drop that first, or use CASCADE");
        };

    table.checks.removeIf(check -> goes.test(check.name(), check.columns()));
    table.foreignKeys.removeIf(key -> goes.test(key.name(), key.columns()));
    table.replaceIndexes(
        index ->
            goes.test(Objects.requireNonNullElse(index.constraint(), index.name()), index.columns())
                ? null
                : index);
    constraints.replaceReferences(key -> goes.test(key.name(), key.parentColumns()) ? null : key);
    table.entries.removeIf(entry -> dropped.contains(entry.column().name()));
  }
}
