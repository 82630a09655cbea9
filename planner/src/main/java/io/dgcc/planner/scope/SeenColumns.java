package io.dgcc.planner.scope;

import com.google.common.collect.ContiguousSet;
import io.dgcc.parser.ast.NarrowedTable;
import io.dgcc.planner.text.Spelling;
import io.dgcc.planner.text.SqlText;
import io.dgcc.storage.error.SqlState;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;

/**
 * The columns that a statement sees where it names a table or a view.
 *
 * @param names what it calls them
 * @param places where each is among all the columns
 */
public record SeenColumns(List<String> names, List<Integer> places) {
  /** All of these columns, or those that {@code USE COLUMNS} lists after the name. */
  public static SeenColumns of(SqlIdentifier table, List<String> all) {
    if (!(table instanceof NarrowedTable narrowed)) {
      return new SeenColumns(all, ContiguousSet.closedOpen(0, all.size()).asList());
    }
    Set<String> names = new LinkedHashSet<>();
    Set<Integer> places = new LinkedHashSet<>();
    for (NarrowedTable.Use use : narrowed.uses()) {
      String column = use.column().getSimple();
      int place = all.indexOf(column);
      if (place < 0) {
        throw SqlText.at(
            use.column().getParserPosition(),
            SqlState.COLUMN_NOT_FOUND.error(
                "Column \"" + column + "\" not found in " + table + Spelling.hint(column, all)));
      } else if (!places.add(place) || !names.add(use.as().getSimple())) {
        throw SqlText.at(
            use.as().getParserPosition(),
            SqlState.DUPLICATE_COLUMN.error(
                "Column \"" + use.as().getSimple() + "\" is named twice"));
      }
    }
    return new SeenColumns(List.copyOf(names), List.copyOf(places));
  }
}
