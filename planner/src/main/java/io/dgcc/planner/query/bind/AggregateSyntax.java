package io.dgcc.planner.query.bind;

import io.dgcc.engine.aggregate.Aggregate;
import io.dgcc.engine.aggregate.Aggregates;
import io.dgcc.engine.aggregate.JsonAggregate;
import io.dgcc.engine.aggregate.OrderedSets;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.group.AggregateCall;
import io.dgcc.engine.query.sort.SortKey;
import io.dgcc.engine.query.window.WindowFunction;
import io.dgcc.parser.ast.CallWithOptions;
import io.dgcc.parser.ast.CallWithOptions.Option;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.join.Aggregation;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.type.TypeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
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

  /** Whether a plain call by this name is one of an aggregate or a window function. */
  static boolean isCalled(String name, ExpressionBinder expressions) {
    if (!Aggregates.isAggregate(name) && !name.equals("RATIO_TO_REPORT")) {
      return WindowFunction.exists(name);
    }
    Scope scope = expressions.planning.scope;
    Set<QualifiedName> routines = scope.catalog().routines().keySet();
    return Aggregates.hidesFunction(name)
        || !routines.contains(
            expressions
                .names
                .surroundings()
                .standpoint(scope)
                .find(List.of(name), routines::contains));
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

  private Set<Option> options() {
    return call instanceof CallWithOptions written ? written.options() : Set.of();
  }

  private boolean isAggregate() {
    return Aggregates.isAggregate(name()) || OrderedSets.has(name(), !order.isEmpty());
  }

  private boolean countsRows() {
    return call.operandCount() == 1 && arguments.size() > 1;
  }

  /** What tells this call from another with the same operands. */
  Object key(Planning planning) {
    return List.of(
        name(), isDistinct(), ignoresNulls, options(), arguments.size(), sortKeys(order, planning));
  }

  /** The arguments, then the ORDER BY items, then the filter. */
  List<Term> bindOperands(ExpressionBinder expressions) {
    if (!isAggregate()
        && (!WindowFunction.exists(name()) || filter != null || !order.isEmpty() || isDistinct())) {
      throw Syntax.unsupported(call, name() + " as an aggregate function");
    }
    List<SqlNode> operands = new ArrayList<>(arguments);
    order.forEach(item -> operands.add(item.value()));
    if (filter != null) {
      operands.add(filter);
    }
    List<Term> terms = expressions.counters.outsideRow(() -> expressions.bindAll(operands));
    if (name().endsWith("MODE")
        && arguments.size() == 1
        && order.size() == 1
        && !terms.get(0).equals(terms.get(1))) {
      throw Syntax.error(
          call, SqlState.EXPRESSIONS_DIFFER, "MODE must be ordered by its own argument");
    }
    return terms;
  }

  Term bindAggregate(ExpressionBinder expressions) {
    Planning planning = expressions.planning;
    if (WindowFunction.exists(name()) && !isAggregate()) {
      throw Syntax.error(call, SqlState.SYNTAX_ERROR, name() + " needs an OVER clause");
    }
    return planning.terms.aggregate(
        key(planning),
        bindOperands(expressions),
        call.getParserPosition(),
        values ->
            new Aggregation(
                aggregate(values, planning),
                filter == null && order.isEmpty() ? name() : "",
                values));
  }

  WindowFunction windowFunction(List<Expr> values, Planning planning) {
    return isAggregate()
        ? WindowFunction.aggregate(aggregate(values, planning))
        : WindowFunction.named(
            name(),
            values,
            ignoresNulls,
            options().contains(Option.FROM_LAST),
            planning.scope.catalog().semantics());
  }

  private AggregateCall aggregate(List<Expr> values, Planning planning) {
    List<Expr> given = values.subList(0, arguments.size());
    List<Expr> orderValues = values.subList(given.size(), given.size() + order.size());
    List<SortKey> keys = sortKeys(order, planning);
    Expr condition = filter == null ? null : Casts.condition(Util.last(values));
    if (OrderedSets.has(name(), !order.isEmpty())) {
      refuseIf(isDistinct(), "DISTINCT");
      return new AggregateCall(
          OrderedSets.resolve(name(), given, orderValues, keys),
          condition,
          List.of(),
          List.of(),
          List.of());
    }
    Aggregate aggregate = resolve(given);
    boolean joins = aggregate.type().kind().isText() && aggregate.operands().size() > 1;
    if (joins
        && Exprs.anyNode(
            aggregate.operands().get(1), node -> node.dependency() != Expr.Dependency.NONE)) {
      throw DbException.unsupported("A separator of " + name() + " that changes from row to row");
    }
    refuseIf(
        !joins && aggregate.operands().size() > 1 && (isDistinct() || !order.isEmpty()),
        "DISTINCT or ORDER BY");
    List<Expr> distinct =
        !isDistinct() ? List.of() : countsRows() ? given : List.of(aggregate.argument());
    boolean lists =
        joins || aggregate.type().kind() == TypeKind.ARRAY || name().equals("JSON_ARRAYAGG");
    if (lists && isDistinct() && order.isEmpty()) {
      orderValues = given.subList(0, 1);
      keys = SortKey.ascending(1);
    }
    return new AggregateCall(aggregate, condition, distinct, orderValues, keys);
  }

  private Aggregate resolve(List<Expr> given) {
    Set<Option> options = options();
    if (name().equals("JSON_ARRAYAGG") && given.size() == 1) {
      return JsonAggregate.array(given.get(0), !options.contains(Option.NULL_ON_NULL));
    } else if (name().equals("JSON_OBJECTAGG") && given.size() == 2) {
      return JsonAggregate.object(
          given.get(0),
          given.get(1),
          options.contains(Option.ABSENT_ON_NULL),
          options.contains(Option.WITH_UNIQUE_KEYS));
    }
    return Aggregates.resolve(name(), countsRows() ? List.of() : given);
  }

  private void refuseIf(boolean written, String clause) {
    if (written) {
      throw DbException.unsupported(clause + " in " + name());
    }
  }

  static List<SortKey> sortKeys(List<Syntax.OrderItem> items, Planning planning) {
    List<SortKey> keys = new ArrayList<>();
    for (Syntax.OrderItem item : items) {
      keys.add(item.key(keys.size(), planning));
    }
    return keys;
  }
}
