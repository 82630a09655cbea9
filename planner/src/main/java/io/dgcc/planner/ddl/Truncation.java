package io.dgcc.planner.ddl;

import io.dgcc.engine.expr.Frame;
import io.dgcc.parser.ast.Ddl;
import io.dgcc.parser.ast.SequenceOptions;
import io.dgcc.planner.write.Reference;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;

/** TRUNCATE, which creates tables afresh and fires no trigger. */
final class Truncation {
  private Truncation() {}

  static void apply(CatalogDraft catalog, Ddl.Truncate truncate) {
    Set<Table> tables = new LinkedHashSet<>();
    for (SqlIdentifier written : truncate.tables()) {
      QualifiedName name = catalog.catalog().behind(catalog.qualify(written));
      if (catalog.catalog().views().containsKey(name)) {
        throw SqlState.CANNOT_TRUNCATE.error("Cannot truncate " + name + ", which is a view");
      }
      tables.add(catalog.table(written));
    }
    boolean cascade = truncate.behavior() == Ddl.Behavior.CASCADE;
    // H2 refuses even a table that only refers to itself. Its syntax has one table, and no CASCADE.
    boolean together = cascade || tables.size() > 1;
    Deque<Table> waiting = new ArrayDeque<>(tables);
    while (!waiting.isEmpty()) {
      QualifiedName parent = waiting.pop().spec().name();
      for (Reference reference :
          cascade || isProtected(catalog.catalog(), parent)
              ? Reference.to(catalog.catalog(), parent)
              : List.<Reference>of()) {
        if (cascade && tables.add(reference.child())) {
          waiting.add(reference.child());
        } else if (!together || !tables.contains(reference.child())) {
          throw SqlState.CANNOT_TRUNCATE.error(
              "Cannot truncate "
                  + parent
                  + ", to which foreign key \""
                  + reference.key().name()
                  + "\" refers; use DELETE");
        }
      }
    }
    boolean restart = Objects.requireNonNullElse(truncate.restartIdentity(), catalog.isMySql());
    long rowCount = 0;
    for (Table table : tables) {
      catalog.hold(table);
      rowCount += table.rowCount();
      catalog.put(
          catalog.context.createTable(restart ? restarted(table) : new TableDraft(table).toSpec()));
    }
    catalog.context.frame().values[Frame.ROW_COUNT] = rowCount;
  }

  /** As in H2, the child's own setting does not count. */
  private static boolean isProtected(Catalog catalog, QualifiedName parent) {
    return catalog.dialect().referentialIntegrity() && !catalog.unenforced().contains(parent);
  }

  private static TableSpec restarted(Table old) {
    TableDraft table = new TableDraft(old);
    for (int place = 0; place < table.entries.size(); place++) {
      Column.Identity identity = table.column(place).identity();
      if (identity != null) {
        table.set(
            place,
            ColumnDefinitions.withIdentity(
                table.column(place), identity.always(), SequenceOptions.restart(null)));
      }
    }
    return table.toSpec();
  }
}
