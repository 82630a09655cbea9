package io.dgcc.planner.system;

import static com.google.common.collect.ImmutableList.toImmutableList;

import io.dgcc.planner.scope.Standpoint;
import io.dgcc.planner.scope.SystemTable;
import io.dgcc.storage.schema.QualifiedName;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Shows a table of {@link InformationSchema} to a connection that sees names in lower case, or has
 * its own name for the catalogue.
 */
public final class ShownNames {
  private static final Pattern NAMING =
      Pattern.compile("(?!SETTING_|VALUE_)(\\w+_(NAME|SCHEMA|CATALOG|OWNER)|GRANT(EE|OR|EDROLE))");
  private static final Pattern CATALOG = Pattern.compile("\\w+_CATALOG|CATALOG_NAME");

  private final Standpoint from;
  private final int[] naming;
  private final int[] catalogs;

  private ShownNames(SystemTable table, Standpoint from) {
    this.from = from;
    naming = places(table, NAMING);
    catalogs = places(table, CATALOG);
  }

  public static SystemTable of(SystemTable table, Standpoint from) {
    if (!from.lowerNames() && from.catalogName().equals(InformationSchema.CATALOG_NAME)) {
      return table;
    }
    ShownNames names = new ShownNames(table, from);
    return new SystemTable(
        table.name(),
        table.columns(),
        table.live(),
        frame -> names.shown(table.rows().apply(frame)),
        table.keys().stream().map(names::shown).collect(toImmutableList()));
  }

  /** The table with its names in lower case. */
  public static SystemTable lower(SystemTable table) {
    return of(
        table,
        new Standpoint(
            QualifiedName.PUBLIC, List.of(), null, false, true, Standpoint.CATALOG_NAME, null));
  }

  private static int[] places(SystemTable table, Pattern columns) {
    return IntStream.range(0, table.columns().size())
        .filter(place -> columns.matcher(table.columns().get(place).name()).matches())
        .toArray();
  }

  private SystemTable.Key shown(SystemTable.Key key) {
    return new SystemTable.Key(
        key.schemaColumn(),
        key.nameColumn(),
        (schema, name) ->
            shown(key.search().rows(schema == null ? null : from.shown(schema), from.shown(name))));
  }

  private List<@Nullable Object[]> shown(List<@Nullable Object[]> rows) {
    List<@Nullable Object[]> shown = new ArrayList<>(rows.size());
    for (@Nullable Object[] row : rows) {
      @Nullable Object[] copy = row.clone();
      for (int place : catalogs) {
        copy[place] = copy[place] == null ? null : from.catalogName();
      }
      for (int place : naming) {
        if (copy[place] instanceof String name) {
          copy[place] = from.shown(name);
        }
      }
      shown.add(copy);
    }
    return shown;
  }
}
