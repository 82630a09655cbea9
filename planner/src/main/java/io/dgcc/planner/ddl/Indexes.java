package io.dgcc.planner.ddl;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.parser.ast.Constraint;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.planner.write.Names;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Table;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlIdentifier;

/** CREATE, ALTER and DROP INDEX. */
final class Indexes {
  private Indexes() {}

  static void create(CatalogDraft catalog, Ddl.CreateIndex create) {
    SqlIdentifier name = create.index().name();
    String schema =
        name == null
            ? catalog.context.schema()
            : Names.qualify(name, catalog.catalog(), catalog.context.schema()).schema();
    TableDraft table = new TableDraft(catalog.table(create.table(), schema));
    if (name == null
        || !create.ifNotExists()
        || !isTaken(catalog, catalog.renamed(table.name, name))) {
      add(catalog, table, create.index());
      TableStore.save(catalog, table);
    }
  }

  static void add(CatalogDraft catalog, TableDraft table, Constraint.Index index) {
    Predicate<QualifiedName> taken = name -> placeOf(table, name) >= 0 || isTaken(catalog, name);
    QualifiedName name =
        index.name() != null
            ? catalog.renamed(table.name, index.name())
            : IntStream.iterate(1, n -> n + 1)
                .mapToObj(
                    n ->
                        new QualifiedName(
                            table.name.schema(), TableDraft.generatedName("INDEX", table.name, n)))
                .filter(taken.negate())
                .findFirst()
                .orElseThrow();
    if (taken.test(name)) {
      throw exists(name);
    }
    // A row is in memory, so an index gains nothing by including its columns.
    Names.columns(
        Lists.transform(index.included(), Constraint.KeyColumn::name), table.name, table.columns());
    Constraint.Nulls unique = index.unique();
    table.indexes.add(
        new IndexSpec(
            name.name(),
            parts(table, index.columns()),
            unique != null,
            null,
            unique == null ? IndexSpec.Nulls.DISTINCT : nulls(unique)));
    table.remark(new TableSpec.Member(false, name.name()), index.comment());
  }

  static IndexSpec.Nulls nulls(Constraint.Nulls written) {
    return IndexSpec.Nulls.valueOf(written.name());
  }

  private static DbException exists(QualifiedName name) {
    return SqlState.INDEX_EXISTS.error("Index \"" + name + "\" already exists");
  }

  /** The columns of a key. Where NULL sorts in an index makes no difference to a result. */
  static ImmutableList<IndexSpec.Part> parts(TableDraft table, List<Constraint.KeyColumn> columns) {
    Names.columns(
        Lists.transform(columns, Constraint.KeyColumn::name), table.name, table.columns());
    return columns.stream()
        .map(column -> new IndexSpec.Part(Names.last(column.name()), column.descending()))
        .collect(toImmutableList());
  }

  static void rename(CatalogDraft catalog, Ddl.Rename rename) {
    QualifiedName old = catalog.qualify(rename.name());
    change(
        catalog,
        old,
        rename.ifExists(),
        (table, place) -> {
          IndexSpec index = table.indexes.get(place);
          String name = requireFree(catalog, catalog.renamed(old, rename.newName()));
          table.indexes.set(
              place, new IndexSpec(name, index.parts(), index.unique(), null, index.nulls()));
          table.moveRemark(new TableSpec.Member(false, old.name()), name);
        });
  }

  static void drop(CatalogDraft catalog, QualifiedName name, boolean ifExists) {
    change(catalog, name, ifExists, (table, place) -> table.indexes.remove(place));
  }

  private static void change(
      CatalogDraft catalog,
      QualifiedName name,
      boolean ifExists,
      ObjIntConsumer<TableDraft> change) {
    Table owner = catalog.owner(name.schema(), new TableSpec.Member(false, name.name()));
    if (owner == null) {
      if (ifExists) {
        return;
      }
      throw notFound(name);
    }
    TableStore.change(
        catalog,
        owner,
        table -> {
          int place = placeOf(table, name);
          if (place < 0) {
            throw SqlState.INDEX_BELONGS_TO_CONSTRAINT.error(
                "Index \""
                    + name
                    + "\" belongs to a constraint of "
                    + table.name
                    + "; change that instead");
          }
          change.accept(table, place);
        });
  }

  static DbException notFound(QualifiedName name) {
    return SqlState.INDEX_NOT_FOUND.error("Index \"" + name + "\" not found");
  }

  private static int placeOf(TableDraft table, QualifiedName name) {
    return Iterables.indexOf(table.indexes, index -> index.name().equals(name.name()));
  }

  private static boolean isTaken(CatalogDraft catalog, QualifiedName name) {
    Table owner = catalog.owner(name.schema(), new TableSpec.Member(false, name.name()));
    return owner != null && placeOf(new TableDraft(owner), name) >= 0;
  }

  private static String requireFree(CatalogDraft catalog, QualifiedName name) {
    if (isTaken(catalog, name)) {
      throw exists(name);
    }
    return name.name();
  }
}
