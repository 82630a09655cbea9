package io.dgcc.planner.system;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.table.Catalog;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeNames;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One table of INFORMATION_SCHEMA. */
record Listing(
    String name,
    ImmutableList<Column> columns,
    boolean live,
    Function<Selection, Stream<Facts>> rows) {
  private static final ImmutableList<String> MEMBERS = ImmutableList.of("CONSTRAINT", "INDEX");
  private static final ImmutableList<String> OBJECTS =
      ImmutableList.of("TABLE", "OBJECT", "SEQUENCE", "SPECIFIC", "ROUTINE");

  /**
   * Makes a listing.
   *
   * @param layout the columns, with spaces between them. A column is a string unless {@code :INT},
   *     {@code :BIGINT} or {@code :BOOLEAN} follows; {@code X_*} is X_CATALOG, X_SCHEMA and X_NAME
   * @param live whether the rows depend on more than the catalogue
   */
  Listing(String name, String layout, boolean live, Function<Selection, Stream<Facts>> rows) {
    this(
        name,
        Splitter.on(CharMatcher.anyOf(" \n"))
            .omitEmptyStrings()
            .splitToList(layout.replaceAll("(\\w+)_\\*", "$1_CATALOG $1_SCHEMA $1_NAME"))
            .stream()
            .map(Listing::column)
            .collect(toImmutableList()),
        live,
        rows);
  }

  Listing(String name, String layout, Function<Selection, Stream<Facts>> rows) {
    this(name, layout, false, rows);
  }

  static Listing empty(String name, String layout) {
    return new Listing(name, layout, selection -> Stream.of());
  }

  SystemTable table(Catalog catalog, boolean figures) {
    ImmutableList.Builder<SystemTable.Key> keys = ImmutableList.builder();
    for (String kind : Iterables.concat(MEMBERS, OBJECTS)) {
      // Keys change the order of a join, and so of its rows, which a logged routine may have seen.
      if (placeOf(kind + "_NAME") >= 0 && catalog.semantics() != Semantics.V1) {
        keys.add(
            new SystemTable.Key(
                placeOf(kind + "_SCHEMA"),
                placeOf(kind + "_NAME"),
                (schema, object) ->
                    values(
                        new Selection(
                            catalog, schema, object, MEMBERS.contains(kind), figures, null))));
      }
    }
    return new SystemTable(
        new QualifiedName(InformationSchema.NAME, name),
        columns,
        live,
        frame -> values(new Selection(catalog, null, null, false, figures, frame)),
        keys.build());
  }

  private int placeOf(String column) {
    return Iterables.indexOf(columns, next -> next.name().equals(column));
  }

  private List<@Nullable Object[]> values(Selection selection) {
    List<@Nullable Object[]> values = new ArrayList<>();
    rows.apply(selection).forEach(facts -> values.add(facts.values(columns)));
    return values;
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
