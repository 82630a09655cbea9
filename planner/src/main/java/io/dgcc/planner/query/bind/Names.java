package io.dgcc.planner.query.bind;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.dgcc.parser.ast.StarExcept;
import io.dgcc.planner.text.Spelling;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a FROM clause, or of a part of one.
 *
 * @param columns what {@code *} lists and unqualified names reach; a column of USING is there once
 */
record Names(List<Range> ranges, List<NamedColumn> columns, Surroundings surroundings) {
  /**
   * A source under the name that qualifies its columns.
   *
   * @param schema null if the name is an alias
   * @param synonyms further names for some of the columns, which count only if nothing else has
   *     them
   */
  record Range(
      @Nullable String schema,
      String name,
      List<NamedColumn> columns,
      Map<String, NamedColumn> synonyms) {
    Range(@Nullable String schema, String name, List<NamedColumn> columns) {
      this(schema, name, columns, Map.of());
    }

    boolean isNamed(List<String> qualifier) {
      int parts = qualifier.size();
      return name.equals(qualifier.get(parts - 1))
          && (parts == 1 || qualifier.get(parts - 2).equals(schema));
    }
  }

  static Names none(Surroundings surroundings) {
    return new Names(List.of(), List.of(), surroundings);
  }

  static Names of(Range range, Surroundings surroundings) {
    return new Names(List.of(range), range.columns, surroundings);
  }

  Names join(Names other) {
    return join(other, columns, other.columns);
  }

  /** These ranges and the other's, with these columns. */
  Names join(Names other, List<NamedColumn> own, List<NamedColumn> others) {
    return new Names(
        ImmutableList.copyOf(Iterables.concat(ranges, other.ranges)),
        ImmutableList.copyOf(Iterables.concat(own, others)),
        surroundings);
  }

  /** The column of this name, here or in a query around this one. */
  @Nullable NamedColumn column(SqlIdentifier name) {
    NamedColumn found = ownColumn(name);
    Correlation outer = surroundings.outer();
    return found != null || outer == null ? found : outer.find(name);
  }

  @Nullable NamedColumn ownColumn(SqlIdentifier name) {
    String last = Util.last(name.names);
    NamedColumn found = null;
    for (NamedColumn column : candidates(name)) {
      if (column.name().equals(last)) {
        if (found != null) {
          throw Syntax.error(
              name,
              SqlState.AMBIGUOUS_COLUMN,
              "Column \""
                  + Syntax.dotted(name.names)
                  + "\" is in more than one table; put a table's name or alias before it");
        }
        found = column;
      }
    }
    return found;
  }

  /** The column that has this name as a synonym, if just one has. */
  @Nullable NamedColumn synonym(SqlIdentifier name) {
    List<String> qualifier = Util.skipLast(name.names);
    List<NamedColumn> found = new ArrayList<>();
    for (Range range : ranges) {
      NamedColumn column = range.synonyms.get(Util.last(name.names));
      if (column != null && (qualifier.isEmpty() || range.isNamed(qualifier))) {
        found.add(column);
      }
    }
    return found.size() == 1 ? found.get(0) : null;
  }

  /** Which query, and which of its sources, has the column that a name reaches. */
  String origin(SqlIdentifier name) {
    NamedColumn own = ownColumn(name);
    return own == null
        ? "outer " + requireNonNull(surroundings.outer()).around.origin(name)
        : "source " + rangeOf(own);
  }

  /** The columns that {@code *} or {@code t.*} stands for. */
  List<NamedColumn> star(SqlIdentifier star) {
    List<String> qualifier = star.names.subList(0, star.names.size() - 1);
    if (!qualifier.isEmpty() && ranges.stream().noneMatch(range -> range.isNamed(qualifier))) {
      throw Syntax.error(
          star,
          SqlState.TABLE_NOT_FOUND,
          "Table \""
              + Syntax.dotted(qualifier)
              + "\" is not in the FROM clause"
              + rangeHint(qualifier));
    }
    List<NamedColumn> all = candidates(star);
    List<NamedColumn> left =
        star instanceof StarExcept except ? without(all, except.columns()) : all;
    return left.stream().filter(NamedColumn::visible).toList();
  }

  private List<NamedColumn> without(List<NamedColumn> listed, List<SqlIdentifier> names) {
    List<NamedColumn> left = new ArrayList<>(listed);
    Set<NamedColumn> named = new HashSet<>();
    for (SqlIdentifier name : names) {
      NamedColumn column =
          name.isSimple()
              ? new Names(ranges, listed, surroundings).ownColumn(name)
              : ownColumn(name);
      if (column == null) {
        throw notFound(name);
      } else if (!named.add(column)) {
        throw Syntax.error(
            name, SqlState.DUPLICATE_COLUMN, "EXCEPT names \"" + column.name() + "\" twice");
      }
      // A column of USING is listed once. As in H2, the left side's name always means it.
      if (!left.remove(column) && !columns.contains(column)) {
        left.removeIf(shared -> shared.name().equals(column.name()) && !isBefore(shared, column));
      }
    }
    return left;
  }

  private boolean isBefore(NamedColumn first, NamedColumn second) {
    return rangeOf(first) >= 0 && rangeOf(first) < rangeOf(second);
  }

  private int rangeOf(NamedColumn column) {
    return Iterables.indexOf(ranges, range -> range.columns.contains(column));
  }

  DbException notFound(SqlIdentifier name) {
    List<NamedColumn> near = candidates(name);
    String hint =
        near.isEmpty() && name.names.size() > 1
            ? rangeHint(name.names.subList(0, name.names.size() - 1))
            : Spelling.hint(Util.last(name.names), Lists.transform(near, NamedColumn::name));
    return Syntax.error(
        name,
        SqlState.COLUMN_NOT_FOUND,
        "Column \"" + Syntax.dotted(name.names) + "\" not found" + hint);
  }

  private String rangeHint(List<String> qualifier) {
    return Spelling.hint(Util.last(qualifier), Lists.transform(ranges, Range::name));
  }

  private List<NamedColumn> candidates(SqlIdentifier name) {
    if (name.names.size() == 1) {
      return columns;
    }
    List<String> qualifier = name.names.subList(0, name.names.size() - 1);
    List<NamedColumn> candidates = new ArrayList<>();
    for (Range range : ranges) {
      if (range.isNamed(qualifier)) {
        candidates.addAll(range.columns);
      }
    }
    return candidates;
  }
}
