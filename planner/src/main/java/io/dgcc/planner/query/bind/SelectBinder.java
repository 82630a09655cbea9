package io.dgcc.planner.query.bind;

import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.Filter;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.engine.query.window.Window;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.query.algebra.Block;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.query.join.Demand;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.JoinPlan;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Binds one SELECT, converts it, and adds what follows the select list. */
final class SelectBinder {
  private final Planning planning;
  private final SqlSelect select;
  private final Paging paging;
  private final Locking locking;
  private final FromBinder.Bound from;
  private final ExpressionBinder expressions;

  /** The selected values, then those that only ORDER BY and QUALIFY need. */
  private final List<Term> values = new ArrayList<>();

  private final List<String> labels = new ArrayList<>();
  private final Map<Integer, ResultColumn> origins = new HashMap<>();
  private final Map<String, Term> aliases = new HashMap<>();

  SelectBinder(
      Planning planning,
      Surroundings surroundings,
      SqlSelect select,
      Paging paging,
      Locking locking) {
    this.planning = planning;
    this.select = select;
    this.paging = paging;
    this.locking = locking;
    this.from = new FromBinder(planning, surroundings).bind(select.getFrom());
    this.expressions = new ExpressionBinder(planning, from.names());
    expressions.windows.define(select.getWindowList());
  }

  Relation bind() {
    Term where =
        select.getFrom() == null ? bind(select.getWhere()) : expressions.where(select.getWhere());
    expressions.counters.inRow(true);
    select.getSelectList().forEach(this::addItem);
    if (labels.size() > Limits.RESULT_COLUMNS) {
      throw Syntax.error(
          select,
          SqlState.TOO_MANY_COLUMNS,
          "A query may have at most " + Limits.RESULT_COLUMNS + " columns");
    }
    List<SortKey> keys = orderBy();
    expressions.counters.inRow(false);
    List<Term> groupBy = groupBy();
    expressions.fallBackOn(aliases);
    Term having = bind(select.getHaving());
    Term qualify = bind(select.getQualify());
    if (qualify != null) {
      values.add(qualify);
    }
    boolean grouped =
        select.getGroup() != null || having != null || values.stream().anyMatch(Term::hasAggregate);
    if (locking != Locking.NONE && (grouped || select.isDistinct())) {
      throw Syntax.error(
          select,
          SqlState.FOR_UPDATE_NOT_ALLOWED,
          "FOR UPDATE cannot hold the rows of a DISTINCT or grouped query");
    }
    expressions.meanings().selected(select, labels, !grouped && !select.isDistinct());
    Block block =
        new Block(
            from.tree(),
            where,
            expressions.tests.joins(),
            grouped ? groupBy : null,
            having,
            values);
    Correlation outer = from.names().surroundings().outer();
    return finish(
        block.convert(planning.scope, outer == null ? null : outer.reruns()),
        qualify != null,
        keys);
  }

  private @Nullable Term bind(@Nullable SqlNode clause) {
    return clause == null ? null : expressions.bind(clause);
  }

  private void addItem(SqlNode item) {
    if (item instanceof SqlIdentifier name && name.isStar()) {
      from.names().star(name).forEach(column -> add(column.name(), column.term().get(), column));
      return;
    }
    boolean aliased = item.getKind() == SqlKind.AS;
    SqlNode value = aliased ? Syntax.operand(item, 0) : item;
    Term term = expressions.bind(value);
    String label =
        aliased ? Syntax.simpleName(Syntax.operand(item, 1)) : Labels.of(value, labels.size() + 1);
    if (aliased) {
      aliases.putIfAbsent(label, term);
    }
    add(label, term, value instanceof SqlIdentifier name ? from.names().ownColumn(name) : null);
  }

  private void add(String label, Term value, @Nullable NamedColumn origin) {
    if (origin != null) {
      origins.put(labels.size(), origin.description());
    }
    labels.add(label);
    values.add(value);
  }

  private List<SortKey> orderBy() {
    List<SortKey> keys = new ArrayList<>();
    for (Syntax.OrderItem item : paging.order()) {
      int column = Paging.selectedColumn(item.value(), labels, expressions.meanings());
      if (column < 0) {
        Term term = expressions.bind(item.value());
        if (select.isDistinct() && !term.follows(values)) {
          throw Syntax.error(
              item.value(),
              SqlState.ORDER_BY_NOT_SELECTED,
              "With DISTINCT, ORDER BY may only use what is selected");
        }
        if (!values.contains(term)) {
          values.add(term);
        }
        column = values.indexOf(term);
      }
      keys.add(item.key(column));
    }
    return keys;
  }

  /** A name means an alias unless the column of that name is itself selected. */
  private List<Term> groupBy() {
    List<Term> keys = new ArrayList<>();
    Deque<SqlNode> items =
        new ArrayDeque<>(Objects.requireNonNullElse(select.getGroup(), SqlNodeList.EMPTY));
    while (!items.isEmpty()) {
      SqlNode item = items.pop();
      if (item instanceof SqlNodeList || item.getKind() == SqlKind.ROW) {
        items.addAll(item instanceof SqlNodeList list ? list : Syntax.operands(item));
      } else if (item instanceof SqlIdentifier name
          && name.isSimple()
          && aliases.containsKey(name.getSimple())
          && !isSelected(name)) {
        keys.add(aliases.get(name.getSimple()));
      } else {
        keys.add(expressions.bind(item));
      }
    }
    return keys;
  }

  private boolean isSelected(SqlIdentifier name) {
    return origins.values().stream().anyMatch(column -> column.label().equals(name.getSimple()));
  }

  private Relation finish(Block.Converted block, boolean qualifies, List<SortKey> keys) {
    Scope scope = planning.scope;
    List<Expr> computed = block.values();
    // A job queue must take only the rows that its order and its limit leave.
    boolean holdsLate =
        locking == Locking.SKIP_LOCKED
            && !keys.isEmpty()
            && block.windows().isEmpty()
            && !qualifies;
    JoinGroup rows =
        locking == Locking.NONE || holdsLate
            ? block.rows()
            : block.rows().held(locking == Locking.SKIP_LOCKED);
    if (!block.windows().isEmpty()) {
      RowShape shape = rows.fills().footprint();
      JoinPlan input = rows.plan(scope, Demand.NONE);
      JoinPlan window =
          input.thenKept(all -> new Window(all, shape, block.windows()), input.rows());
      rows = rows.madeBy(window.built(scope), Lists.transform(block.windows(), Window.Call::value));
    }
    if (qualifies) {
      Expr condition = Casts.condition(Util.last(computed));
      JoinPlan kept = rows.plan(scope, Demand.NONE).then(all -> new Filter(all, condition));
      rows = rows.madeBy(kept.built(scope), List.of());
      computed = computed.subList(0, computed.size() - 1);
    }
    List<ResultColumn> columns = new ArrayList<>();
    for (int i = 0; i < labels.size(); i++) {
      ResultColumn origin = origins.get(i);
      DataType type = computed.get(i).type();
      columns.add(
          origin == null || !origin.type().equals(type)
              ? ResultColumn.of(labels.get(i), type)
              : NamedColumn.relabel(origin, labels.get(i)));
    }
    Relation relation = new Relation(columns, computed, expressions.counters.endRow(rows));
    return paging.apply(
        planning,
        from.names().surroundings(),
        select.isDistinct() ? relation.stored(planning, true) : relation,
        keys,
        holdsLate ? block.rows().tables() : List.of());
  }
}
