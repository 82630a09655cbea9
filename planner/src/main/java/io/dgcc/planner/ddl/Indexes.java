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
import java.util.stream.IntStream;

/** CREATE, ALTER and DROP INDEX. */
final class Indexes {
  private Indexes() {}

  static void create(CatalogDraft catalog, Ddl.CreateIndex create) {
    String schema =
        create.name() == null
            ? catalog.context.schema()
            : Names.qualify(create.name(), catalog.catalog(), catalog.context.schema()).schema();
    TableDraft table = new TableDraft(catalog.table(create.table(), schema));
    String name;
    if (create.name() == null) {
      name =
          IntStream.iterate(1, n -> n + 1)
              .mapToObj(n -> TableDraft.generatedName("INDEX", table.name, n))
              .filter(
                  candidate -> !isTaken(catalog, new QualifiedName(table.name.schema(), candidate)))
              .findFirst()
              .orElseThrow();
    } else {
      QualifiedName given = catalog.renamed(table.name, create.name());
      if (create.ifNotExists() && isTaken(catalog, given)) {
        return;
      }
      name = requireFree(catalog, given);
    }
    table.indexes.add(new IndexSpec(name, parts(table, create.columns()), create.unique(), null));
    TableStore.save(catalog, table);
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
          table.indexes.set(place, new IndexSpec(name, index.parts(), index.unique(), null));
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
      throw SqlState.INDEX_EXISTS.error("Index \"" + name + "\" already exists");
    }
    return name.name();
  }
}
