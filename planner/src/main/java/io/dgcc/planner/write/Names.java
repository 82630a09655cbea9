package io.dgcc.planner.write;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.planner.text.Spelling;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;

/** Looks up the names in a statement, or refuses them with their place in the text. */
public final class Names {
  private Names() {}

  /** A name with its schema, which must exist. A database's name before the schema is ignored. */
  public static QualifiedName qualify(SqlIdentifier name, Catalog catalog, String currentSchema) {
    int parts = name.names.size();
    String schema = parts == 1 ? currentSchema : name.names.get(parts - 2);
    if (schema.equals(InformationSchema.NAME)) {
      throw at(name, DbException.unsupported("Changing " + schema));
    }
    if (!catalog.schemas().contains(schema)) {
      throw at(name, schemaNotFound(schema, catalog));
    }
    return new QualifiedName(schema, last(name));
  }

  /** The same for an object that exists, and so may be found along a search path. */
  public static QualifiedName find(
      SqlIdentifier name, Catalog catalog, Standpoint from, Predicate<QualifiedName> exists) {
    QualifiedName found = from.find(name.names, exists);
    return exists.test(found) ? found : qualify(name, catalog, from.schema());
  }

  /** A table that is to be changed. */
  public static Table table(SqlIdentifier name, Catalog catalog, Standpoint from) {
    QualifiedName qualified = catalog.behind(find(name, catalog, from, catalog::hasRelation));
    Table table = catalog.tables().get(qualified);
    if (table != null) {
      return table;
    }
    if (catalog.views().containsKey(qualified)) {
      throw at(
          name, DbException.unsupported("Using view " + qualified + " as a table that changes"));
    }
    String hint =
        Spelling.hint(
            qualified.name(),
            Iterables.transform(
                Spelling.candidates(qualified.name(), catalog.tables()), QualifiedName::name));
    throw at(name, SqlState.TABLE_NOT_FOUND.error("Table \"" + qualified + "\" not found" + hint));
  }

  /** The place of a column. */
  public static int column(SqlIdentifier name, QualifiedName table, List<Column> columns) {
    List<String> known = Lists.transform(columns, Column::name);
    int column = known.indexOf(last(name));
    if (column < 0 && last(name).equals("_ROWID_")) {
      throw at(name, DbException.unsupported("Writing _ROWID_"));
    } else if (column < 0) {
      throw at(
          name,
          SqlState.COLUMN_NOT_FOUND.error(
              "Column \""
                  + last(name)
                  + "\" not found in "
                  + table
                  + Spelling.hint(last(name), known)));
    }
    return column;
  }

  /** The places of columns, none of which may be named twice. */
  public static int[] columns(
      List<SqlIdentifier> names, QualifiedName table, List<Column> columns) {
    Set<Integer> places = new LinkedHashSet<>();
    for (SqlIdentifier name : names) {
      if (!places.add(column(name, table, columns))) {
        throw at(name, duplicateColumn(last(name)));
      }
    }
    return Ints.toArray(places);
  }

  public static DbException schemaNotFound(String schema, Catalog catalog) {
    return SqlState.SCHEMA_NOT_FOUND.error(
        "Schema \"" + schema + "\" not found" + Spelling.hint(schema, catalog.schemas()));
  }

  public static DbException duplicateColumn(String name) {
    return SqlState.DUPLICATE_COLUMN.error("Column \"" + name + "\" is named twice");
  }

  public static String last(SqlIdentifier name) {
    return name.names.get(name.names.size() - 1);
  }

  public static DbException at(SqlNode node, DbException failure) {
    return SqlText.at(node.getParserPosition(), failure);
  }
}
