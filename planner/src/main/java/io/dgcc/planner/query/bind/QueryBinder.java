package io.dgcc.planner.query.bind;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.set.Distinct;
import io.dgcc.engine.query.set.Matching;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.engine.query.source.Values;
import io.dgcc.parser.ast.MarkedQuery;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.JoinPlan;
import io.dgcc.planner.query.join.Restrictable;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Types;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlWith;

/** Binds a query of any form. */
final class QueryBinder {
  private final Planning planning;
  private final Surroundings surroundings;
  private final Locking locking;

  QueryBinder(Planning planning, Surroundings surroundings, Locking locking) {
    this.planning = planning;
    this.surroundings = surroundings;
    this.locking = locking;
  }

  static Relation bind(Planning planning, Surroundings surroundings, SqlNode query) {
    return new QueryBinder(planning, surroundings, Locking.NONE).bind(query);
  }

  Relation bind(SqlNode query) {
    return planning.inQuery(
        query,
        () ->
            query instanceof SqlOrderBy order
                ? bind(order.query, Paging.of(order))
                : bind(query, Paging.NONE));
  }

  private Relation bind(SqlNode query, Paging paging) {
    if (query instanceof SqlWith with) {
      return new QueryBinder(planning, CommonTables.define(with, surroundings), locking)
          .bind(with.body, paging);
    } else if (query instanceof SqlSelect select) {
      planning.countBlock(select);
      return new SelectBinder(planning, surroundings, select, paging, locking).bind();
    }
    Relation relation =
        switch (query.getKind()) {
          case UNION, INTERSECT, EXCEPT -> setOperation((SqlCall) query);
          case VALUES -> values((SqlCall) query);
          case ORDER_BY -> bind(query);
          case EXPLICIT_TABLE ->
              new MarkedQueries(planning, surroundings).bind((MarkedQuery) query);
          default -> throw Syntax.unsupported(query, query.getKind().sql + " as a query");
        };
    List<SortKey> keys = new ArrayList<>();
    List<Expr> values = new ArrayList<>(relation.values());
    for (Syntax.OrderItem item : paging.order()) {
      int column =
          Paging.selectedColumn(item.value(), relation.labels(), planning.meanings(surroundings));
      if (column < 0 && query.getKind() == SqlKind.VALUES) {
        Names names =
            new FromBinder(planning, surroundings)
                .source(relation, null, "", Map.of(), Set.of())
                .names();
        column = values.size();
        values.add(new ExpressionBinder(planning, names).bind(item.value()).toExpr());
      } else if (column < 0) {
        throw Syntax.error(
            item.value(),
            SqlState.ORDER_BY_NOT_SELECTED,
            "ORDER BY must name or number a column of the result here");
      }
      keys.add(item.key(column, planning));
    }
    return paging.apply(
        planning, surroundings, new Relation(relation.columns(), values, relation.rows()), keys);
  }

  /** A chain of set operations is taken from its first operand on, so its length costs no stack. */
  private Relation setOperation(SqlCall last) {
    Deque<SqlCall> chain = new ArrayDeque<>();
    SqlNode first = last;
    while (first.isA(SqlKind.SET_QUERY)) {
      chain.push((SqlCall) first);
      first = Syntax.operand(first, 0);
    }
    Relation result = bind(first);
    while (!chain.isEmpty()) {
      SqlCall call = chain.peek();
      List<Relation> inputs = Lists.newArrayList(result);
      SqlCall taken;
      do {
        taken = chain.pop();
        inputs.add(bind(taken.operand(1)));
      } while (call.getKind() == SqlKind.UNION
          && !chain.isEmpty()
          && chain.peek().getOperator().equals(call.getOperator()));
      if (call.getKind() != SqlKind.UNION || !((SqlSetOperator) call.getOperator()).isAll()) {
        planning.meanings(surroundings).compared(taken);
      }
      Planning.Row row =
          planning.allocate(commonTypes(Lists.transform(inputs, Relation::types), call));
      if (chain.isEmpty()) {
        result =
            Relation.deferred(
                result.labels(),
                row,
                conditions -> combine(call, inputs, row, conditions),
                JoinGroup.MANY_ROWS);
      } else {
        planning.countJoin(call);
        JoinPlan built = combine(call, inputs, row, List.of()).built(planning.scope);
        result = Relation.deferred(result.labels(), row, conditions -> built, JoinGroup.MANY_ROWS);
      }
    }
    return result;
  }

  private JoinPlan combine(
      SqlCall call,
      List<Relation> inputs,
      Planning.Row row,
      List<Restrictable.Condition> conditions) {
    List<JoinPlan> stored = new ArrayList<>();
    for (Relation input : inputs) {
      // As in H2, a CHAR value loses its padding here.
      List<Expr> values = ImmutableList.copyOf(Lists.transform(input.values(), Casts::result));
      stored.add(
          new Relation(input.columns(), values, input.rows())
              .storeIn(row, planning.scope, conditions));
    }
    boolean all = ((SqlSetOperator) call.getOperator()).isAll();
    JoinPlan rows = call.getKind() == SqlKind.UNION ? JoinPlan.union(stored) : stored.get(0);
    if (!all) {
      rows = rows.thenKept(input -> new Distinct(input, row.values()), rows.rows());
    }
    if (call.getKind() == SqlKind.UNION) {
      return rows;
    }
    boolean keepsMatches = call.getKind() == SqlKind.INTERSECT;
    return JoinPlan.over(
        List.of(rows, stored.get(1)),
        rows.rows(),
        sides -> new Matching(sides.get(0), sides.get(1), row.values(), keepsMatches));
  }

  private Relation values(SqlCall call) {
    ExpressionBinder expressions = new ExpressionBinder(planning, Names.none(surroundings));
    List<List<Expr>> rows = new ArrayList<>();
    for (SqlNode row : call.getOperandList()) {
      List<Expr> values = new ArrayList<>();
      for (SqlNode value : Syntax.operands(row)) {
        values.add(expressions.bind(value).toExpr());
      }
      rows.add(values);
    }
    Planning.Row row = planning.allocate(commonTypes(Lists.transform(rows, Exprs::types), call));
    rows.replaceAll(values -> Relation.convert(values, row));
    if (!planning.isV1()) {
      // As in H2, a column of CHAR loses its padding here.
      rows.replaceAll(values -> values.stream().map(Casts::result).toList());
    }
    JoinPlan listed = JoinPlan.of(new Values(rows, row.place()), rows.size());
    return Relation.deferred(
        Relation.numberedLabels(row.values().size()),
        row,
        conditions -> listed,
        rows.size() == 1 ? 1 : JoinGroup.FEW_ROWS);
  }

  /** The type of each column in which these rows meet. */
  static List<DataType> commonTypes(List<List<DataType>> rows, SqlNode where) {
    List<DataType> common = new ArrayList<>(rows.get(0));
    for (List<DataType> row : rows) {
      if (row.size() != common.size()) {
        throw Syntax.error(
            where,
            SqlState.COLUMN_COUNT_MISMATCH,
            "Rows of " + common.size() + " and of " + row.size() + " columns cannot be combined");
      }
      for (int i = 0; i < row.size(); i++) {
        common.set(i, Types.common(common.get(i), row.get(i)));
      }
    }
    return common;
  }
}
