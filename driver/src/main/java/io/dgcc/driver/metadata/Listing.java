package io.dgcc.driver.metadata;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.system.InformationSchema;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The rows of one metadata result. */
final class Listing {
  private static final Pattern NAMING =
      Pattern.compile("(?!\\w*TYPE_NAME)\\w+_(CAT|CATALOG|SCHEM|NAME)|GRANTEE");

  private final ImmutableList<ResultColumn> columns;
  private final List<@Nullable Object[]> rows = new ArrayList<>();

  /**
   * Makes an empty listing.
   *
   * @param layout the columns' names; {@code :b}, {@code :s}, {@code :i} or {@code :l} follows one
   *     that is a boolean, short, int or long
   */
  Listing(String layout) {
    columns =
        Splitter.on(' ').splitToList(layout).stream()
            .map(Listing::column)
            .collect(toImmutableList());
  }

  private static ResultColumn column(String declaration) {
    int colon = declaration.indexOf(':');
    return colon < 0
        ? ResultColumn.of(declaration, DataType.VARCHAR)
        : ResultColumn.of(
            declaration.substring(0, colon),
            switch (declaration.charAt(colon + 1)) {
              case 'b' -> DataType.BOOLEAN;
              case 's' -> DataType.SMALLINT;
              case 'i' -> DataType.INTEGER;
              default -> DataType.BIGINT;
            });
  }

  /** Adds a row. A {@link QualifiedName} fills three columns: catalogue, schema and name. */
  void add(@Nullable Object... values) {
    List<@Nullable Object> row = new ArrayList<>();
    for (Object value : values) {
      if (value instanceof QualifiedName name) {
        Collections.addAll(row, InformationSchema.CATALOG_NAME, name.schema(), name.name());
      } else {
        row.add(value instanceof Number number ? (Object) number.longValue() : value);
      }
    }
    assert row.size() == columns.size() : row;
    rows.add(row.toArray());
  }

  /** Sorts by these columns, which hold no null. Equal rows keep their order. */
  @CanIgnoreReturnValue
  Listing sortedBy(String... names) {
    for (String name : Lists.reverse(List.of(names))) {
      int place = Iterables.indexOf(columns, column -> column.label().equals(name));
      rows.sort((a, b) -> compare(requireNonNull(a[place]), requireNonNull(b[place])));
    }
    return this;
  }

  private static int compare(Object a, Object b) {
    return a instanceof Long number
        ? number.compareTo((Long) b)
        : a.toString().compareTo(b.toString());
  }

  /** The rows, with each name of an object as a connection sees it. */
  Rows toRows(Standpoint from) {
    for (int place = 0; place < columns.size(); place++) {
      String label = columns.get(place).label();
      if (NAMING.matcher(label).matches()) {
        boolean catalog = label.endsWith("_CAT") || label.endsWith("_CATALOG");
        for (@Nullable Object[] row : rows) {
          row[place] =
              row[place] instanceof String name
                  ? from.shown(catalog ? from.catalogName() : name)
                  : row[place];
        }
      }
    }
    return new Rows(columns, rows);
  }
}
