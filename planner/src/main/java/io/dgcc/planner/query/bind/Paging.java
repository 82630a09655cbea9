package io.dgcc.planner.query.bind;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import com.google.common.primitives.Longs;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.Limit;
import io.dgcc.engine.query.access.Hold;
import io.dgcc.engine.query.access.SlotRead;
import io.dgcc.engine.query.set.Distinct;
import io.dgcc.engine.query.sort.Portion;
import io.dgcc.engine.query.sort.Sort;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.engine.query.sort.SortOrder;
import io.dgcc.parser.ast.FetchCount;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.join.Demand;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.JoinPlan;
import io.dgcc.planner.query.join.TableItem;
import io.dgcc.planner.scope.Meanings;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.table.Table;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.jspecify.annotations.Nullable;

/**
 * ORDER BY, DISTINCT ON, OFFSET and FETCH.
 *
 * @param distinctOn the places of the values of which only the first row in the order is kept
 */
record Paging(
    List<Syntax.OrderItem> order,
    List<Integer> distinctOn,
    @Nullable SqlNode offset,
    @Nullable SqlNode fetch) {
  static final Paging NONE = new Paging(List.of(), List.of(), null, null);

  /** What a limit that cannot be known beforehand is taken to be. */
  private static final double PAGE_ROWS = 20;

  static Paging of(SqlOrderBy clause) {
    if (clause.fetch instanceof FetchCount count && count.withTies && clause.orderList.isEmpty()) {
      throw Syntax.error(count, SqlState.TIES_WITHOUT_ORDER, "WITH TIES needs an ORDER BY");
    }
    return new Paging(
        ImmutableList.copyOf(Lists.transform(clause.orderList, Syntax.OrderItem::of)),
        List.of(),
        clause.offset,
        clause.fetch);
  }

  Paging distinctOn(List<Integer> places) {
    return new Paging(order, places, offset, fetch);
  }

  /**
   * The place of the result's column that an item numbers or names, or -1. For a {@code ?} it is 0,
   * until the query runs.
   */
  static int selectedColumn(SqlNode item, List<String> labels, Meanings meanings) {
    if (item instanceof SqlDynamicParam) {
      return 0;
    }
    int column = writtenColumn(item, labels);
    if (column >= 0) {
      meanings.placed(item, List.of(labels.get(column)));
    }
    return column;
  }

  private static int writtenColumn(SqlNode item, List<String> labels) {
    if (item instanceof SqlIdentifier name && name.isSimple()) {
      return labels.indexOf(name.getSimple());
    }
    Long number =
        item instanceof TextLiteral literal && literal.form() == TextLiteral.Form.NUMBER
            ? Longs.tryParse(literal.text())
            : null;
    if (number == null || number < 0) {
      return -1;
    } else if (number == 0 || number > labels.size()) {
      throw Syntax.at(item, SortOrder.noSuchPosition(number, labels.size()));
    }
    return number.intValue() - 1;
  }

  /** Sorts, unless an index gives the order, and limits. The values may go on past the columns. */
  Relation apply(Planning planning, Surroundings surroundings, Relation input, List<SortKey> keys) {
    return apply(planning, surroundings, input, keys, List.of());
  }

  /**
   * The same, taking the rows of some tables that are not locked, between the sort and the limit.
   */
  Relation apply(
      Planning planning,
      Surroundings surroundings,
      Relation input,
      List<SortKey> keys,
      List<TableItem> held) {
    int width = input.columns().size();
    boolean limits = offset != null || fetch != null;
    if (keys.isEmpty() && !limits && distinctOn.isEmpty()) {
      return new Relation(input.columns(), input.values().subList(0, width), input.rows());
    }
    Scope scope = planning.scope;
    Map<Integer, SortOrder.Position> positions = positions(planning);
    SortOrder sortOrder = new SortOrder(keys, positions, width);
    FetchCount portion = fetch instanceof FetchCount count ? count : null;
    Expr skipped = count(planning, surroundings, offset);
    Expr taken = count(planning, surroundings, portion == null ? fetch : portion.operand(0));
    double wanted =
        taken == null || (portion != null && portion.percent)
            ? Double.POSITIVE_INFINITY
            : scope.estimates().count(taken, PAGE_ROWS)
                + (skipped == null ? 0 : scope.estimates().count(skipped, PAGE_ROWS));
    JoinGroup group = input.rows();
    JoinPlan rows =
        group.plan(
            scope, positions.isEmpty() ? new Demand(input.values(), keys, wanted) : Demand.NONE);
    List<Expr> values = new ArrayList<>(input.values());
    held.forEach(table -> values.add(new SlotRead(table.slot())));
    List<Expr> given = values;
    int wantedPlace = limits ? scope.allocateValues(1) : -1;
    if (!positions.isEmpty() || (!keys.isEmpty() && !rows.ordered())) {
      Planning.Row sorted = planning.allocate(Exprs.types(values));
      boolean cuts = fetch != null && portion == null && held.isEmpty() && distinctOn.isEmpty();
      Expr first = cuts ? Limit.wanted(wantedPlace) : null;
      rows =
          rows.thenKept(
              all -> new Sort(all, values, sortOrder, sorted.place(), first),
              Math.min(wanted, rows.rows()));
      given = sorted.values();
      group = JoinGroup.of(rows, given, JoinGroup.MANY_ROWS);
    }
    if (!distinctOn.isEmpty()) {
      List<Expr> compared = distinctOn.stream().map(given::get).toList();
      rows = rows.thenKept(all -> new Distinct(all, compared), rows.rows());
    }
    for (int i = 0; i < held.size(); i++) {
      Table table = held.get(i).table();
      Expr slot = given.get(input.values().size() + i);
      rows = rows.then(all -> new Hold(all, table, slot, true));
    }
    if (portion != null) {
      Planning.Row kept = planning.allocate(Exprs.types(given));
      List<Expr> offered = given;
      Portion.Bounds bounds =
          new Portion.Bounds(
              skipped, requireNonNull(taken), portion.percent, portion.withTies ? sortOrder : null);
      rows = rows.limited(all -> new Portion(all, offered, bounds, kept.place()), wanted);
      given = kept.values();
      group = JoinGroup.of(rows, given, JoinGroup.MANY_ROWS);
    } else if (limits) {
      rows = rows.limited(all -> new Limit(all, skipped, taken, wantedPlace), wanted);
    }
    return new Relation(
        input.columns(), given.subList(0, width), group.madeBy(rows.built(scope), List.of()));
  }

  private Map<Integer, SortOrder.Position> positions(Planning planning) {
    Scope scope = planning.scope;
    Map<Integer, SortOrder.Position> positions = new HashMap<>();
    for (int i = 0; i < order.size(); i++) {
      if (order.get(i).value() instanceof SqlDynamicParam parameter) {
        scope.expect(parameter.getIndex(), DataType.INTEGER);
        Expr number = Casts.cast(scope.parameter(parameter.getIndex()), DataType.INTEGER);
        positions.put(i, new SortOrder.Position(number, order.get(i).placesNulls(planning)));
      }
    }
    return positions;
  }

  private static @Nullable Expr count(
      Planning planning, Surroundings surroundings, @Nullable SqlNode count) {
    if (count instanceof SqlDynamicParam parameter) {
      planning.scope.expect(parameter.getIndex(), DataType.BIGINT);
    }
    return count == null
        ? null
        : Casts.coerce(
            new ExpressionBinder(planning, Names.none(surroundings)).bind(count).toExpr(),
            DataType.BIGINT);
  }
}
