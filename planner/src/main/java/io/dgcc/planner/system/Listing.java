package io.dgcc.planner.system;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeNames;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One table of INFORMATION_SCHEMA.
 *
 * @param layout the columns, with spaces between them. A column is a string unless {@code :INT},
 *     {@code :BIGINT} or {@code :BOOLEAN} follows; {@code X_*} is X_CATALOG, X_SCHEMA and X_NAME
 * @param live whether the rows depend on more than the catalogue
 */
record Listing(String name, String layout, boolean live, Function<Catalog, Stream<Facts>> rows) {
  Listing(String name, String layout, Function<Catalog, Stream<Facts>> rows) {
    this(name, layout, false, rows);
  }

  static Listing empty(String name, String layout) {
    return new Listing(name, layout, catalog -> Stream.of());
  }

  SystemTable table(Catalog catalog) {
    String spelledOut = layout.replaceAll("(\\w+)_\\*", "$1_CATALOG $1_SCHEMA $1_NAME");
    ImmutableList<Column> columns =
        Splitter.on(CharMatcher.whitespace())
            .omitEmptyStrings()
            .splitToStream(spelledOut)
            .map(Listing::column)
            .collect(toImmutableList());
    return new SystemTable(
        new QualifiedName(InformationSchema.NAME, name),
        columns,
        live,
        () -> {
          List<@Nullable Object[]> values = new ArrayList<>();
          rows.apply(catalog).forEach(facts -> values.add(facts.values(columns)));
          return values;
        });
  }

  private static Column column(String declaration) {
    int colon = declaration.indexOf(':');
    return colon < 0
        ? Column.of(declaration, DataType.VARCHAR, true)
        : Column.of(
            declaration.substring(0, colon),
            TypeNames.resolve(declaration.substring(colon + 1), null, null, List.of()),
            true);
  }
}
