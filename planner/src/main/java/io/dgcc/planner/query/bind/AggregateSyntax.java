package io.dgcc.planner.query.bind;

import io.dgcc.engine.aggregate.Aggregate;
import io.dgcc.engine.aggregate.Aggregates;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.group.AggregateCall;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.engine.query.window.WindowFunction;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.join.Aggregation;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelectKeyword;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** A call of an aggregate or window function, with the clauses around it but for OVER. */
final class AggregateSyntax {
  private final SqlCall call;
  private final List<Syntax.OrderItem> order = new ArrayList<>();
  private final List<SqlNode> arguments = new ArrayList<>();
  private @Nullable SqlNode filter;
  private boolean ignoresNulls;

  private AggregateSyntax(SqlCall call) {
    this.call = call;
    arguments.addAll(call.getOperandList());
    if (name().equals("COUNT") && arguments.isEmpty()) {
      throw Syntax.error(call, SqlState.SYNTAX_ERROR, "COUNT takes * or an expression");
    } else if (name().equals("COUNT") && arguments.size() == 1) {
      if (arguments.get(0) instanceof SqlIdentifier star && star.isStar()) {
        arguments.clear();
      } else if (isDistinct() && arguments.get(0).getKind() == SqlKind.ROW) {
        arguments.addAll(Syntax.operands(arguments.remove(0)));
      }
    }
  }

  static AggregateSyntax of(SqlNode node) {
    SqlKind kind = node.getKind();
    if (kind != SqlKind.FILTER
        && kind != SqlKind.WITHIN_GROUP
        && kind != SqlKind.IGNORE_NULLS
        && kind != SqlKind.RESPECT_NULLS) {
      if (node instanceof SqlCall function && function.getOperator() instanceof SqlFunction) {
        return new AggregateSyntax(function);
      }
      throw Syntax.error(
          node, SqlState.SYNTAX_ERROR, "An aggregate or window function is expected");
    }
    AggregateSyntax syntax = of(Syntax.operand(node, 0));
    if (kind == SqlKind.FILTER) {
      syntax.filter = Syntax.operand(node, 1);
    } else if (kind == SqlKind.WITHIN_GROUP) {
      ((SqlNodeList) Syntax.operand(node, 1))
          .forEach(item -> syntax.order.add(Syntax.OrderItem.of(item)));
    } else {
      syntax.ignoresNulls = kind == SqlKind.IGNORE_NULLS;
    }
    return syntax;
  }

  String name() {
    return Syntax.dotted(Syntax.functionName(call));
  }

  private boolean isDistinct() {
    SqlLiteral quantifier = call.getFunctionQuantifier();
    return quantifier != null && quantifier.getValue() == SqlSelectKeyword.DISTINCT;
  }

  private boolean countsRows() {
    return call.operandCount() == 1 && arguments.size() > 1;
  }

  /** What tells this call from another with the same operands. */
  Object key() {
    return List.of(name(), isDistinct(), ignoresNulls, arguments.size(), sortKeys(order));
  }

  /** The arguments, then the ORDER BY items, then the filter. */
  List<Term> bindOperands(ExpressionBinder expressions) {
    if (!Aggregates.isAggregate(name())
        && (!WindowFunction.exists(name()) || filter != null || !order.isEmpty() || isDistinct())) {
      throw Syntax.unsupported(call, name() + " as an aggregate function");
    }
    List<SqlNode> operands = new ArrayList<>(arguments);
    order.forEach(item -> operands.add(item.value()));
    if (filter != null) {
      operands.add(filter);
    }
    return expressions.counters.outsideRow(() -> expressions.bindAll(operands));
  }

  Term bindAggregate(ExpressionBinder expressions) {
    if (WindowFunction.exists(name())) {
      throw Syntax.error(call, SqlState.SYNTAX_ERROR, name() + " needs an OVER clause");
    }
    return expressions.planning.terms.aggregate(
        key(),
        bindOperands(expressions),
        call.getParserPosition(),
        values ->
            new Aggregation(
                aggregate(values), filter == null && order.isEmpty() ? name() : "", values));
  }

  WindowFunction windowFunction(List<Expr> values, Semantics semantics) {
    return Aggregates.isAggregate(name())
        ? WindowFunction.aggregate(aggregate(values))
        : WindowFunction.named(name(), values, ignoresNulls, semantics);
  }

  private AggregateCall aggregate(List<Expr> values) {
    List<Expr> given = values.subList(0, arguments.size());
    Aggregate aggregate = Aggregates.resolve(name(), countsRows() ? List.of() : given);
    List<Expr> distinct =
        !isDistinct() ? List.of() : countsRows() ? given : List.of(aggregate.argument());
    List<Expr> orderValues = values.subList(given.size(), given.size() + order.size());
    List<SortKey> keys = sortKeys(order);
    boolean lists = aggregate.type().kind() == TypeKind.ARRAY || aggregate.operands().size() > 1;
    if (lists && isDistinct() && order.isEmpty()) {
      orderValues = given.subList(0, 1);
      keys = SortKey.ascending(1);
    }
    if (aggregate.operands().size() > 1
        && Exprs.anyNode(
            aggregate.operands().get(1), node -> node.dependency() != Expr.Dependency.NONE)) {
      throw DbException.unsupported("A separator of " + name() + " that changes from row to row");
    }
    return new AggregateCall(
        aggregate,
        filter == null ? null : Casts.condition(Util.last(values)),
        distinct,
        orderValues,
        keys);
  }

  static List<SortKey> sortKeys(List<Syntax.OrderItem> items) {
    List<SortKey> keys = new ArrayList<>();
    for (Syntax.OrderItem item : items) {
      keys.add(item.key(keys.size()));
    }
    return keys;
  }
}
