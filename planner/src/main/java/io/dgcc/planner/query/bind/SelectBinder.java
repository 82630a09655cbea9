package io.dgcc.planner.query.bind;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.Filter;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.engine.query.window.Window;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.parser.ast.StarExcept;
import io.dgcc.parser.ast.TextLiteral;
import io.dgcc.planner.query.algebra.Block;
import io.dgcc.planner.query.algebra.Numbering;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.join.Demand;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.JoinPlan;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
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

  /** Whether a DISTINCT query is sorted by what it does not select, as MySQL allows. */
  private boolean sortsByMore;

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
    expressions.pseudoColumns.allowRowNumber();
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
    List<Integer> distinctOn = distinctOn();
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
    if (locking.holds() && (grouped || select.isDistinct() || !distinctOn.isEmpty())) {
      throw Syntax.error(
          select,
          SqlState.FOR_UPDATE_NOT_ALLOWED,
          "FOR UPDATE cannot hold the rows of a DISTINCT or grouped query");
    }
    expressions.meanings().selected(select, labels, !grouped && !select.isDistinct());
    Numbering numbering = numbering(grouped ? List.of() : keys);
    Block block =
        new Block(
            from.tree(),
            where,
            expressions.tests.joins(),
            numbering,
            grouped ? groupBy : null,
            having,
            values);
    Correlation outer = from.names().surroundings().outer();
    return finish(
        block.convert(planning.scope, outer == null ? null : outer.reruns()),
        qualify != null,
        keys,
        distinctOn,
        numbering == null ? locking : Locking.NONE);
  }

  private @Nullable Numbering numbering(List<SortKey> keys) {
    List<Term> order = new ArrayList<>();
    List<SortKey> ofColumns = new ArrayList<>();
    for (SortKey key : keys) {
      Term value = values.get(key.column());
      if (!value.isColumn() || expressions.pseudoColumns.isRowNumber(value)) {
        break;
      }
      ofColumns.add(new SortKey(order.size(), key.descending(), key.nullsFirst()));
      order.add(value);
    }
    return expressions.pseudoColumns.numbering(
        order, ofColumns, rows -> locking.hold(rows, from.names()));
  }

  private @Nullable Term bind(@Nullable SqlNode clause) {
    return clause == null ? null : expressions.bind(clause);
  }

  private void addItem(SqlNode item) {
    if (item instanceof SqlIdentifier name && name.isStar()) {
      if (name instanceof StarExcept except) {
        except.columns().forEach(column -> expressions.meanings().note(column, () -> "left out"));
      }
      from.names().star(name).forEach(column -> add(column.name(), column.term().get(), column));
      return;
    }
    boolean aliased = item.getKind() == SqlKind.AS;
    SqlNode value = aliased ? Syntax.operand(item, 0) : item;
    Term term = expressions.bind(value);
    String label = aliased ? Syntax.simpleName(Syntax.operand(item, 1)) : label(value, term);
    if (aliased) {
      aliases.putIfAbsent(label, term);
    }
    boolean hidesOrigin = aliased && planning.isIn(Dialect.Mode.POSTGRESQL);
    add(
        label,
        term,
        value instanceof SqlIdentifier name && !hidesOrigin ? from.names().ownColumn(name) : null);
  }

  private String label(SqlNode value, Term term) {
    if (expressions.pseudoColumns.isRowNumber(term)) {
      return "ROWNUM()";
    }
    return planning.isIn(Dialect.Mode.POSTGRESQL) && !(value instanceof SqlIdentifier)
        ? planning.scope.standpoint().shown(Labels.asPostgresql(value))
        : Labels.of(
            value, labels.size() + 1, expressions.names.surroundings().standpoint(planning.scope));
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
          if (!planning.isIn(Dialect.Mode.MYSQL)) {
            throw Syntax.error(
                item.value(),
                SqlState.ORDER_BY_NOT_SELECTED,
                "With DISTINCT, ORDER BY may only use what is selected");
          }
          sortsByMore = true;
        }
        column = placeOf(term);
      }
      keys.add(item.key(column, planning));
    }
    return keys;
  }

  private int placeOf(Term term) {
    if (!values.contains(term)) {
      values.add(term);
    }
    return values.indexOf(term);
  }

  /** The places of the values that only the first row in the order may have. */
  private List<Integer> distinctOn() {
    if (sortsByMore) {
      return IntStream.range(0, labels.size()).boxed().toList();
    }
    List<Integer> places = new ArrayList<>();
    for (SqlNode item : Syntax.flattened(select.getHints())) {
      int column =
          item instanceof SqlIdentifier
              ? Paging.selectedColumn(item, labels, expressions.meanings())
              : -1;
      places.add(column >= 0 ? column : placeOf(expressions.bind(item)));
    }
    return places;
  }

  /** A name means an alias unless the column of that name is itself selected. */
  private List<Term> groupBy() {
    List<Term> keys = new ArrayList<>();
    for (SqlNode item : Syntax.flattened(select.getGroup())) {
      if (item instanceof TextLiteral number
          && number.form() == TextLiteral.Form.NUMBER
          && (planning.isIn(Dialect.Mode.POSTGRESQL) || planning.isIn(Dialect.Mode.MYSQL))) {
        keys.add(selected(number));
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

  private Term selected(TextLiteral number) {
    Integer position = Ints.tryParse(number.text());
    if (position == null || position < 1 || position > labels.size()) {
      throw Syntax.error(
          number,
          SqlState.GROUP_BY_POSITION,
          "GROUP BY "
              + number.text()
              + " is not one of the "
              + labels.size()
              + " columns of the result");
    }
    expressions.meanings().placed(number, List.of(labels.get(position - 1)));
    return values.get(position - 1);
  }

  private boolean isSelected(SqlIdentifier name) {
    return origins.values().stream().anyMatch(column -> column.label().equals(name.getSimple()));
  }

  private Relation finish(
      Block.Converted block,
      boolean qualifies,
      List<SortKey> keys,
      List<Integer> distinctOn,
      Locking unheld) {
    Scope scope = planning.scope;
    List<Expr> computed = block.values();
    // A job queue must take only the rows that its order and its limit leave.
    boolean holdsLate =
        unheld.skipsLocked() && !keys.isEmpty() && block.windows().isEmpty() && !qualifies;
    JoinGroup rows = holdsLate ? block.rows() : unheld.hold(block.rows(), from.names());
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
    if (select.isDistinct() && !sortsByMore) {
      relation = relation.stored(planning, true);
    } else if (!distinctOn.isEmpty() && computed.stream().anyMatch(Exprs::isVolatile)) {
      relation = relation.stored(planning, false);
    }
    return paging
        .distinctOn(distinctOn)
        .apply(
            planning,
            from.names().surroundings(),
            relation,
            keys,
            holdsLate ? locking.tables(block.rows(), from.names()) : List.of());
  }
}
