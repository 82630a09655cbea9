package io.dgcc.planner.query.algebra;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Lists;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.window.Window;
import io.dgcc.planner.query.join.Aggregation;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.Reruns;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** Reads Calcite's relational algebra into join groups and expressions. */
final class AlgebraReader {
  private final Scope scope;
  private final @Nullable Reruns reruns;
  private final Map<Term, Window.Call> windows = new LinkedHashMap<>();

  AlgebraReader(Scope scope, @Nullable Reruns reruns) {
    this.reruns = reruns;
    this.scope = scope;
  }

  Block.Converted read(RelNode root, int values) {
    Rel rel = read(root);
    return new Block.Converted(
        rel.rows().rerun(reruns), rel.fields().subList(0, values), List.copyOf(windows.values()));
  }

  private Rel read(RelNode node) {
    if (node instanceof TableScan scan) {
      From.Source source = scan.getTable().unwrapOrThrow(Opaque.SourceTable.class).source;
      List<Expr> fields = new ArrayList<>();
      source.fields.values().forEach(field -> fields.add(field.value));
      return new Rel(
          source.rows, fields.isEmpty() ? List.of(new Constant(DataType.NULL, null)) : fields);
    } else if (node instanceof LogicalJoin join) {
      return join(join, read(join.getLeft()), read(join.getRight()));
    }
    Rel input = read(node.getInput(0));
    if (node instanceof LogicalFilter filter) {
      return new Rel(
          input.rows().where(Casts.condition(expr(filter.getCondition(), input.fields()))),
          input.fields());
    } else if (node instanceof LogicalProject project) {
      return new Rel(input.rows(), exprs(project.getProjects(), input.fields()));
    }
    return group((LogicalAggregate) node, input);
  }

  private Rel join(LogicalJoin join, Rel left, Rel right) {
    List<Expr> fields = new ArrayList<>(left.fields());
    fields.addAll(right.fields());
    Expr on = Casts.condition(expr(join.getCondition(), fields));
    JoinGroup rows =
        switch (join.getJoinType()) {
          case LEFT -> left.rows().leftJoin(right.rows(), on);
          case RIGHT -> right.rows().leftJoin(left.rows(), on);
          case FULL -> left.rows().fullJoin(right.rows(), on, scope);
          default -> left.rows().cross(right.rows()).where(on);
        };
    return new Rel(rows, fields);
  }

  private Rel group(LogicalAggregate aggregate, Rel input) {
    List<Expr> keys = pick(aggregate.getGroupSet().asList(), input.fields());
    List<Aggregation> calls = new ArrayList<>();
    for (AggregateCall call : aggregate.getAggCallList()) {
      Term.Aggregated term = ((Opaque.Aggregator) call.getAggregation()).term;
      calls.add(term.apply(term.builder, pick(call.getArgList(), input.fields())));
    }
    return Rel.grouped(input.rows(), keys, calls, scope, reruns);
  }

  private static List<Expr> pick(List<Integer> places, List<Expr> fields) {
    return ImmutableList.copyOf(Lists.transform(places, fields::get));
  }

  private List<Expr> exprs(List<RexNode> nodes, List<Expr> fields) {
    List<Expr> values = new ArrayList<>();
    for (RexNode node : nodes) {
      values.add(expr(node, fields));
    }
    return values;
  }

  private Expr expr(RexNode node, List<Expr> fields) {
    if (node instanceof RexInputRef field) {
      return fields.get(field.getIndex());
    } else if (node instanceof RexLiteral literal) {
      // Calcite's own: a cross join's condition, or the filler of a projection that has no columns.
      return new Constant(DataType.BOOLEAN, literal.isAlwaysTrue());
    }
    RexCall call = (RexCall) node;
    Opaque.Function function = (Opaque.Function) call.getOperator();
    List<Expr> operands = exprs(call.getOperands(), fields);
    if (function.term instanceof Term.Windowed term) {
      return windows.computeIfAbsent(term, absent -> term.apply(term.builder, operands)).value();
    }
    Map<Term, Expr> given = new HashMap<>();
    for (int i = 0; i < operands.size(); i++) {
      given.put(function.inputs.get(i), operands.get(i));
    }
    return function.term.toExpr(given);
  }
}
