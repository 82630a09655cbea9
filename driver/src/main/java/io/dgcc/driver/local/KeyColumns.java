package io.dgcc.driver.local;

import com.google.common.collect.Iterables;
import io.dgcc.driver.backend.KeyRequest;
import io.dgcc.parser.ast.Dml;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.parser.ast.TypeLiteral;
import io.dgcc.planner.text.SqlText;
import io.dgcc.session.Client;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** Finds the table and the columns that a request for keys means. */
final class KeyColumns {
  private KeyColumns() {}

  /** The table that a statement inserts into or updates, if it does and the table exists. */
  static @Nullable TableSpec targetOf(Dml statement, Client client) {
    SqlIdentifier name =
        statement instanceof Dml.Insert insert
            ? insert.table()
            : statement instanceof Dml.MergeKey merge
                ? merge.table()
                : statement instanceof Dml.Merge merge
                    ? merge.target().table()
                    : statement instanceof Dml.Update update ? update.target().table() : null;
    if (name == null) {
      return null;
    }
    Catalog catalog = client.catalog();
    Table table = catalog.tables().get(client.standpoint().find(name.names, catalog::hasRelation));
    return table == null ? null : table.spec();
  }

  /**
   * The places of the wanted columns, from 0.
   *
   * @param keysOnly whether the user may see only the identity and the primary key
   */
  static int[] of(KeyRequest request, TableSpec table, boolean keysOnly) {
    int[] wanted = of(request, table);
    int[] shown =
        Arrays.stream(wanted)
            .filter(place -> !keysOnly || identifies(table, table.columns().get(place)))
            .toArray();
    if (shown.length < wanted.length
        && !(request.names().isEmpty() && request.places().isEmpty())) {
      throw SqlState.NOT_PERMITTED.error(
          "Permission denied: without SELECT on table "
              + table.name()
              + ", only its identity and its primary key can be generated keys");
    }
    return shown;
  }

  private static int[] of(KeyRequest request, TableSpec table) {
    List<String> names = request.names();
    List<Integer> places = request.places();
    if (!names.isEmpty()) {
      return names.stream().mapToInt(name -> find(table, name)).toArray();
    } else if (!places.isEmpty()) {
      for (int place : places) {
        if (place < 1 || place > table.columns().size()) {
          throw SqlState.COLUMN_NOT_FOUND.error(
              "Table " + table.name() + " has no column " + place);
        }
      }
      return places.stream().mapToInt(place -> place - 1).toArray();
    }
    return IntStream.range(0, table.columns().size())
        .filter(i -> isKey(table, table.columns().get(i)))
        .toArray();
  }

  private static int find(TableSpec table, String name) {
    int place = table.indexOf(name);
    if (place < 0) {
      place =
          Iterables.indexOf(
              table.columns(),
              column ->
                  column.name().equalsIgnoreCase(name)
                      || QualifiedName.quote(column.name()).equalsIgnoreCase(name));
    }
    if (place < 0) {
      throw SqlState.COLUMN_NOT_FOUND.error(
          "Table " + table.name() + " has no column \"" + name + "\"");
    }
    return place;
  }

  /**
   * As in H2: an identity, a part of the primary key, or a column whose value or default is
   * computed.
   */
  private static boolean isKey(TableSpec table, Column column) {
    return identifies(table, column)
        || column.computedSql() != null
        || (column.defaultSql() != null && !isConstant(SqlText.expression(column.defaultSql())));
  }

  private static boolean identifies(TableSpec table, Column column) {
    return column.identity() != null
        || (table.primaryKey() != null && table.primaryKey().columns().contains(column.name()));
  }

  private static boolean isConstant(SqlNode node) {
    if (node instanceof SqlCall call
        && (call.getKind() == SqlKind.MINUS_PREFIX || call.getKind() == SqlKind.CAST)) {
      return call.getOperandList().stream()
          .allMatch(operand -> operand == null || isConstant(operand));
    }
    return node instanceof SqlLiteral || node instanceof TextLiteral || node instanceof TypeLiteral;
  }
}
