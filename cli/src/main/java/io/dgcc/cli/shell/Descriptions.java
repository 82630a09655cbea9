package io.dgcc.cli.shell;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Sets;
import io.dgcc.cli.output.Format;
import io.dgcc.cli.output.ValueText;
import io.dgcc.cli.session.TypedNames;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.read.Reading;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.session.Client;
import io.dgcc.session.script.Dump;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.ForeignKey;
import io.dgcc.storage.schema.IndexSpec;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.RoutineSpec;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lists and describes what is in the catalogue. */
record Descriptions(Client client, Format format, Writer out) {
  void tables() throws IOException {
    List<@Nullable Object[]> rows = new ArrayList<>();
    client
        .catalog()
        .tables()
        .keySet()
        .forEach(name -> rows.add(new Object[] {name.schema(), name.name(), "table"}));
    client
        .catalog()
        .views()
        .keySet()
        .forEach(name -> rows.add(new Object[] {name.schema(), name.name(), "view"}));
    print(sorted(rows), "SCHEMA", "NAME", "KIND");
  }

  void routines() throws IOException {
    List<@Nullable Object[]> rows = new ArrayList<>();
    client
        .catalog()
        .routines()
        .forEach(
            (name, routine) -> {
              String parameters =
                  client.database().planner().routine(name).parameters().stream()
                      .map(Descriptions::parameter)
                      .collect(Collectors.joining(", "));
              rows.add(
                  new Object[] {
                    name.schema(), name.name(), routine.kind().toLowerCase(Locale.ROOT), parameters
                  });
            });
    print(sorted(rows), "SCHEMA", "NAME", "KIND", "PARAMETERS");
  }

  private static String parameter(Parameter parameter) {
    return (parameter.in() ? "IN" : "")
        + (parameter.out() ? "OUT " : " ")
        + parameter.name()
        + " "
        + parameter.type();
  }

  void schema() {
    try (Reading snapshot = client.session().snapshot()) {
      Dump.each(snapshot, new Dump.Options(false, false), this::line);
    }
  }

  void describe(String typed) throws IOException {
    Catalog catalog = client.catalog();
    Set<QualifiedName> relations = Sets.union(catalog.tables().keySet(), catalog.views().keySet());
    QualifiedName name =
        TypedNames.read(typed, client.schema(), Sets.union(relations, catalog.routines().keySet()));
    Table table = catalog.tables().get(name);
    RoutineSpec routine = catalog.routines().get(name);
    if (routine != null) {
      line(routine.sql());
    }
    if (table != null) {
      describe(table.spec());
    } else if (routine == null || relations.contains(name)) {
      List<ResultColumn> columns =
          client
              .database()
              .planner()
              .prepare("SELECT * FROM " + name.toSql(), client.standpoint())
              .describe()
              .columns();
      print(
          columns.stream()
              .<@Nullable Object[]>map(
                  column -> new Object[] {column.label(), column.type().toString()})
              .toList(),
          "COLUMN",
          "TYPE");
    }
  }

  private void describe(TableSpec table) throws IOException {
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (Column column : table.columns()) {
      rows.add(
          new Object[] {
            column.name(),
            column.type().toString(),
            column.nullable() ? "" : "NOT NULL",
            column.identity() != null ? "identity" : Objects.toString(column.defaultSql(), "")
          });
    }
    print(rows, "COLUMN", "TYPE", "NULLS", "DEFAULT");
    for (IndexSpec index : table.allIndexes()) {
      String kind =
          index.equals(table.primaryKey())
              ? "Primary key "
              : index.unique() ? "Unique index " : "Index ";
      line(
          kind
              + index.name()
              + " ("
              + index.parts().stream().map(IndexSpec.Part::column).collect(Collectors.joining(", "))
              + ")");
    }
    for (ForeignKey key : table.foreignKeys()) {
      line(
          "Foreign key %s (%s) references %s (%s)"
              .formatted(
                  key.name(),
                  String.join(", ", key.columns()),
                  key.parent(),
                  String.join(", ", key.parentColumns())));
    }
    table.checks().forEach(check -> line("Check " + check.name() + ": " + check.sql()));
  }

  private static List<@Nullable Object[]> sorted(List<@Nullable Object[]> rows) {
    rows.sort(Comparator.comparing(Arrays::toString));
    return rows;
  }

  private void print(List<@Nullable Object[]> rows, String... labels) throws IOException {
    format.print(
        new Rows(
            Arrays.stream(labels)
                .map(label -> ResultColumn.of(label, DataType.VARCHAR))
                .collect(ImmutableList.toImmutableList()),
            rows),
        out);
  }

  private void line(String text) {
    try {
      out.write(ValueText.printable(text) + "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
