package io.dgcc.planner.ddl;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.Lists;
import io.dgcc.parser.ast.Alteration;
import io.dgcc.parser.ast.ColumnDefinition;
import io.dgcc.parser.ast.Constraint;
import io.dgcc.parser.ast.SequenceOptions;
import io.dgcc.planner.text.SqlText;
import io.dgcc.planner.write.Names;
import io.dgcc.planner.write.TableExpressions;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.schema.TableSpec;
import java.util.Map;
import java.util.function.UnaryOperator;

/** ALTER TABLE .. ALTER COLUMN. */
final class ColumnAlteration {
  private final CatalogDraft catalog;
  private final TableDraft table;
  private final Constraints constraints;
  private final int place;
  private final Column old;

  ColumnAlteration(CatalogDraft catalog, TableDraft table, Constraints constraints, int place) {
    this.catalog = catalog;
    this.table = table;
    this.constraints = constraints;
    this.place = place;
    this.old = table.column(place);
  }

  void apply(Alteration.ColumnChange change) {
    if (change instanceof Alteration.Rename rename) {
      rename(CatalogDraft.newName(rename.newName()));
    } else if (change instanceof Alteration.SetType set) {
      setType(set);
    } else if (change instanceof Alteration.Redefine redefine) {
      redefine(redefine);
    } else if (change instanceof Alteration.SetDefault set) {
      if (old.identity() == null && !old.isComputed()) {
        table.set(place, old.withDefault(ColumnDefinitions.text(catalog, table, old, set.value())));
      }
    } else if (change instanceof Alteration.SetOnUpdate set) {
      // As in H2, a generated column ignores this; an identity took it under V1.
      if (!old.isComputed()
          && (old.identity() == null
              || set.value() == null
              || catalog.catalog().semantics() == Semantics.V1)) {
        table.set(
            place, old.withOnUpdate(ColumnDefinitions.text(catalog, table, old, set.value())));
      }
    } else if (change instanceof Alteration.SetNullable set) {
      table.set(place, old.withNullable(set.nullable()));
    } else if (change instanceof Alteration.AlterIdentity alter) {
      boolean always =
          alter.always() == null
              ? old.identity() != null && old.identity().always()
              : alter.always();
      table.set(place, ColumnDefinitions.withIdentity(old, always, alter.options()));
    } else if (change instanceof Alteration.SetDefaultOnNull set) {
      table.set(place, old.withDefaultOnNull(set.on()));
    } else if (change instanceof Alteration.SetVisible set) {
      table.set(place, old.withVisible(set.visible()));
    } else if (change instanceof Alteration.DropExpression) {
      table.set(place, old.withComputed(null));
    } else if (change instanceof Alteration.DropIdentity) {
      table.set(place, old.withIdentity(null));
    }
    Column column = table.column(place);
    if (column.nullable() && isInPrimaryKey(column)) {
      throw ColumnDefinitions.mustNotBeNullable(column.name(), "in a primary key");
    } else if (column.nullable() && column.identity() != null) {
      throw ColumnDefinitions.mustNotBeNullable(column.name(), "an identity column");
    }
  }

  private boolean isInPrimaryKey(Column column) {
    return table.primaryKey != null && table.primaryKey.columns().contains(column.name());
  }

  private void setType(Alteration.SetType set) {
    DeclaredType declared = DeclaredType.of(catalog, set.type());
    Column column =
        old.withType(ColumnDefinitions.storable(declared.type())).withDomain(declared.domain());
    if (old.identity() != null) {
      column =
          ColumnDefinitions.withIdentity(column, old.identity().always(), SequenceOptions.NONE);
    }
    for (String sql : column.expressions()) {
      new TableExpressions(catalog.scope(), table.toSpec())
          .valueOf(column, SqlText.expression(sql));
    }
    table.set(place, column);
    table.fill(place, set.using());
    table.doubt(column);
  }

  /**
   * As in H2, a new definition keeps only NOT NULL of the old one, and MySQL's MODIFY not even
   * that.
   */
  private void redefine(Alteration.Redefine redefine) {
    ColumnDefinition definition = redefine.definition();
    Column column = ColumnDefinitions.column(catalog, table, definition, null);
    boolean required =
        (definition.nullable() == null
                && !old.nullable()
                && (!redefine.modify() || !catalog.isMySql() || isInPrimaryKey(old)))
            || redefine.constraints().stream().anyMatch(Constraint.PrimaryKey.class::isInstance);
    rename(column.name());
    table.set(place, required ? column.withNullable(false) : column);
    table.fill(place, redefine.using());
    table.doubt(column);
    if (column.isComputed()) {
      table.stale.add(column.name());
    }
    constraints.add(redefine.constraints());
  }

  private void rename(String name) {
    if (name.equals(old.name())) {
      return;
    } else if (table.hasColumn(name)) {
      throw Names.duplicateColumn(name);
    }
    UnaryOperator<String> renamed = column -> column.equals(old.name()) ? name : column;
    table.set(place, table.column(place).withName(name));
    for (int other = 0; other < table.entries.size(); other++) {
      String sql = table.column(other).computedSql();
      if (sql != null) {
        table.set(
            other,
            table
                .column(other)
                .withComputed(CheckText.renameColumns(sql, Map.of(old.name(), name))));
      }
    }
    Triggers.follow(catalog, table.name, table.name, renamed);
    table.replaceIndexes(
        index ->
            index.withParts(
                Lists.transform(
                    index.parts(),
                    part -> new IndexSpec.Part(renamed.apply(part.column()), part.descending()))));
    table.checks.replaceAll(
        check ->
            new TableSpec.Check(
                check.name(),
                CheckText.renameColumns(check.sql(), Map.of(old.name(), name)),
                check.columns().stream().map(renamed).collect(toImmutableList()),
                check.unchecked()));
    table.foreignKeys.replaceAll(
        key -> key.withColumns(key.columns().stream().map(renamed).toList()));
    constraints.replaceReferences(
        key -> key.withParent(key.parent(), key.parentColumns().stream().map(renamed).toList()));
  }
}
