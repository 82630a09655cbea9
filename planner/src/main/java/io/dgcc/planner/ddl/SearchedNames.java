package io.dgcc.planner.ddl;

import io.dgcc.planner.routine.Routines;
import io.dgcc.planner.scope.Meanings;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.text.TextEdits;
import io.dgcc.storage.schema.Definition;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.TriggerSpec;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * Stored text sees no search path, so the tables and views that its author's path finds are written
 * out.
 */
final class SearchedNames {
  private SearchedNames() {}

  /**
   * The text, with the schema before each such name.
   *
   * @param schema the one in which the text's names are looked up first
   * @param reader plans the text from a standpoint, and takes notes
   */
  static String qualified(
      CatalogDraft catalog, String sql, String schema, BiConsumer<Standpoint, Meanings> reader) {
    Standpoint author = catalog.context.standpoint();
    List<String> path =
        author.path().stream()
            .filter(other -> !QualifiedName.isTemporary(other) && !other.equals(schema))
            .toList();
    if (path.isEmpty()) {
      return sql;
    }
    Standpoint from = author.stored(schema).along(schema, path);
    Meanings meanings = new Meanings();
    reader.accept(from, meanings);
    TextEdits edits = new TextEdits(sql);
    Set<SqlParserPos> seen = new HashSet<>();
    for (SqlIdentifier name : meanings.relations().keySet()) {
      String found = from.find(name.names, catalog::hasRelation).schema();
      if (name.isSimple() && !found.equals(schema) && seen.add(name.getParserPosition())) {
        edits.insertBefore(name.getParserPosition(), QualifiedName.quote(found) + ".");
      }
    }
    return edits.result();
  }

  /** Adds a routine or a trigger, or throws what is wrong with it. */
  static void define(CatalogDraft catalog, Definition written) {
    String schema = written.name().schema();
    // It may call itself.
    catalog.put(written);
    String sql =
        qualified(
            catalog,
            written.sql(),
            schema,
            (from, meanings) -> read(catalog, written, from, meanings));
    Definition stored = written.with(sql, written.order());
    catalog.put(stored);
    read(catalog, stored, catalog.context.standpoint().stored(schema), Meanings.IGNORED);
  }

  private static void read(
      CatalogDraft catalog, Definition definition, Standpoint from, Meanings meanings) {
    Routines routines = catalog.context.routines(catalog.catalog());
    if (definition instanceof TriggerSpec trigger) {
      routines.read(trigger, meanings, from);
    } else {
      routines.read((RoutineSpec) definition, meanings, from);
    }
  }
}
