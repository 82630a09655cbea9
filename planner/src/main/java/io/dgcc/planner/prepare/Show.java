package io.dgcc.planner.prepare;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.dgcc.engine.expr.Frame;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ast.Control;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.schema.ViewSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** SHOW, with the subjects that H2 takes over from MySQL and PostgreSQL. */
final class Show {
  private final Catalog catalog;
  private final Standpoint from;

  private Show(Catalog catalog, Standpoint from) {
    this.catalog = catalog;
    this.from = from;
  }

  static Planned plan(Control.Show show, Catalog catalog, Standpoint from) {
    return new Show(catalog, from).plan(show);
  }

  private Planned plan(Control.Show show) {
    return switch (show.subject()) {
      case "SCHEMAS", "DATABASES" ->
          rows(
              "SCHEMA_NAME",
              Stream.concat(
                      Stream.of(InformationSchema.NAME), catalog.listed(null).schemas().stream())
                  .map(from::shown)
                  .sorted()
                  .map(List::of));
      case "TABLES" -> {
        String schema = show.of().isEmpty() ? from.schema() : show.of().get(0);
        yield rows(
            "TABLE_NAME TABLE_SCHEMA",
            Stream.concat(
                    catalog.listed(from.temporarySchema()).tables().keySet().stream(),
                    catalog.views().keySet().stream())
                .filter(
                    name ->
                        name.schema().equals(schema) || QualifiedName.isTemporary(name.schema()))
                .map(name -> from.shown(name.name()))
                .sorted()
                .map(name -> List.of(name, from.shown(schema))));
      }
      case "COLUMNS" ->
          rows("FIELD TYPE NULL KEY DEFAULT", columns(from.find(show.of(), catalog::hasRelation)));
      case "SEARCH_PATH" ->
          value(
              show.subject(),
              frame ->
                  from.path().stream()
                      .filter(name -> !QualifiedName.isTemporary(name))
                      .map(name -> QualifiedName.quote(from.shown(name)))
                      .collect(Collectors.joining(", ")));
      case "TRANSACTION_ISOLATION", "DEFAULT_TRANSACTION_ISOLATION" ->
          value(
              show.subject(),
              frame -> frame.standing().readCommitted() ? "read committed" : "serializable");
      case "TIMEZONE" -> value(show.subject(), frame -> frame.zone().getId());
      case "CLIENT_ENCODING" -> value(show.subject(), frame -> "UNICODE");
      case "SERVER_ENCODING" -> value(show.subject(), frame -> "UTF8");
      case "DATESTYLE" -> value(show.subject(), frame -> "ISO");
      default -> throw DbException.unsupported("SHOW " + show.subject());
    };
  }

  private Stream<List<String>> columns(QualifiedName name) {
    Table table = catalog.listed(from.temporarySchema()).tables().get(name);
    ViewSpec view = catalog.views().get(name);
    List<Column> columns =
        table != null ? table.spec().columns() : view != null ? view.columns() : List.of();
    return columns.stream()
        .map(
            column ->
                List.of(
                    from.shown(column.name()),
                    column.type().toSql(),
                    column.nullable() ? "YES" : "NO",
                    table == null ? "" : key(table.spec(), column.name()),
                    Objects.requireNonNullElse(column.defaultSql(), "NULL")));
  }

  private static String key(TableSpec table, String column) {
    IndexSpec index =
        Iterables.find(
            table.allIndexes(), each -> each.unique() && each.columns().contains(column), null);
    return index == null ? "" : index.equals(table.primaryKey()) ? "PRI" : "UNI";
  }

  private Planned value(String label, Function<Frame, String> value) {
    return Fixed.returning(
        labelled(label),
        frame -> Collections.<@Nullable Object[]>singletonList(new Object[] {value.apply(frame)}),
        catalog,
        0);
  }

  private Planned rows(String labels, Stream<List<String>> rows) {
    return Fixed.returning(
        new Rows(labelled(labels), rows.<@Nullable Object[]>map(List::toArray).toList()),
        catalog,
        0);
  }

  private static ImmutableList<ResultColumn> labelled(String labels) {
    return Splitter.on(' ').splitToList(labels).stream()
        .map(label -> ResultColumn.of(label, DataType.VARCHAR))
        .collect(toImmutableList());
  }
}
