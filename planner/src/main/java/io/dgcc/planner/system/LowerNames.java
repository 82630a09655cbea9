package io.dgcc.planner.system;

import static com.google.common.collect.ImmutableList.toImmutableList;

import io.dgcc.parser.NameCase;
import io.dgcc.planner.scope.SystemTable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Shows a table of {@link InformationSchema} to a connection that sees names in lower case. */
public final class LowerNames {
  private static final Pattern NAMING =
      Pattern.compile("(?!SETTING_|VALUE_)(\\w+_(NAME|SCHEMA|CATALOG|OWNER)|GRANT(EE|OR|EDROLE))");

  private LowerNames() {}

  public static SystemTable of(SystemTable table) {
    int[] naming =
        IntStream.range(0, table.columns().size())
            .filter(place -> NAMING.matcher(table.columns().get(place).name()).matches())
            .toArray();
    return new SystemTable(
        table.name(),
        table.columns(),
        table.live(),
        frame -> swapped(table.rows().apply(frame), naming),
        table.keys().stream()
            .map(
                key ->
                    new SystemTable.Key(
                        key.schemaColumn(),
                        key.nameColumn(),
                        (schema, name) ->
                            swapped(
                                key.search()
                                    .rows(
                                        schema == null ? null : NameCase.swap(schema),
                                        NameCase.swap(name)),
                                naming)))
            .collect(toImmutableList()));
  }

  private static List<@Nullable Object[]> swapped(List<@Nullable Object[]> rows, int[] naming) {
    List<@Nullable Object[]> shown = new ArrayList<>(rows.size());
    for (@Nullable Object[] row : rows) {
      @Nullable Object[] copy = row.clone();
      for (int place : naming) {
        if (copy[place] instanceof String name) {
          copy[place] = NameCase.swap(name);
        }
      }
      shown.add(copy);
    }
    return shown;
  }
}
