package io.dgcc.planner.query.bind;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSortedSet;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.Query;
import io.dgcc.engine.query.answer.Projection;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.query.algebra.Block;
import io.dgcc.planner.query.algebra.Numbering;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.query.join.Demand;
import io.dgcc.planner.query.join.JoinPlan;
import io.dgcc.planner.query.join.TableItem;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlWith;
import org.jspecify.annotations.Nullable;

/** The ways into binding: a whole query, an expression outside any, or the rows of a write. */
public final class StatementBinder {
  private final Planning planning;
  private Surroundings surroundings;
  private final List<Operator> plans = new ArrayList<>();

  public StatementBinder(Planning planning) {
    this.planning = planning;
    this.surroundings = Surroundings.ofStatement(planning.scope);
  }

  /** The outermost operator of each query and write that has been planned. */
  public List<Operator> plans() {
    return Collections.unmodifiableList(plans);
  }

  /** Brings the queries of a WITH into the reach of all that is bound afterwards. */
  public void define(SqlWith with) {
    surroundings = CommonTables.define(with, surroundings);
  }

  public Expr expression(SqlNode node) {
    return new ExpressionBinder(planning, Names.none(surroundings)).bind(node).toExpr();
  }

  public RowExpression overRow(SqlNode node, TableSpec table, List<Expr> values) {
    ImmutableSortedSet.Builder<Integer> read = ImmutableSortedSet.naturalOrder();
    List<NamedColumn> columns = new ArrayList<>();
    for (int i = 0; i < table.columns().size(); i++) {
      int column = i;
      Supplier<Term> term =
          () -> {
            read.add(column);
            Expr value = values.get(column);
            return planning.terms.known(value, value);
          };
      columns.add(
          new NamedColumn(ResultColumn.of(table.name(), table.columns().get(column)), term));
    }
    Names names =
        Names.of(
            new Names.Range(table.name().schema(), table.name().name(), columns), surroundings);
    Expr value = new ExpressionBinder(planning, names).bind(node).toExpr();
    return new RowExpression(value, read.build());
  }

  public Query query(SqlNode node, Locking locking) {
    Relation relation = new QueryBinder(planning, surroundings, locking).bind(node);
    return new Projection(
        relation.columns(), finish(relation.build(planning.scope)), relation.values());
  }

  /**
   * The rows of a table that meet a condition.
   *
   * @param join how the source is joined to the table: LEFT by the condition, or CROSS before it
   */
  public TargetRows target(
      Table table,
      Dml.Target written,
      @Nullable SqlNode source,
      JoinType join,
      @Nullable SqlNode condition,
      List<SqlNode> values) {
    TableItem item = new TableItem(table, planning.scope.allocateSlot());
    Block.Converted block =
        planning.inQuery(
            SqlNodeList.EMPTY, () -> convert(item, written, source, join, condition, values));
    JoinPlan plan = block.rows().plan(planning.scope, Demand.NONE);
    Operator rows = finish(plan.build(planning.scope));
    return new TargetRows(
        rows, item.slot(), ImmutableList.copyOf(block.values()), item.keyPrefixes(), plan.single());
  }

  private Block.Converted convert(
      TableItem item,
      Dml.Target written,
      @Nullable SqlNode source,
      JoinType join,
      @Nullable SqlNode condition,
      List<SqlNode> values) {
    QualifiedName name = item.table().spec().name();
    SqlIdentifier alias = written.alias();
    FromBinder binder = new FromBinder(planning, surroundings);
    FromBinder.Bound from =
        binder.table(
            Sources.table(item).seenAt(written.table()),
            alias == null ? name.schema() : null,
            alias == null ? name.name() : alias.getSimple());
    boolean merges = join == JoinType.LEFT;
    if (source != null) {
      from = binder.join(binder.bind(source), join, from, merges ? condition : null);
    }
    ExpressionBinder expressions = new ExpressionBinder(planning, from.names());
    expressions.pseudoColumns.allowRowNumber();
    Term where = merges ? null : expressions.where(condition);
    List<Term> terms = expressions.bindAll(values);
    terms.forEach(Term::requireSingleRow);
    Numbering numbering =
        expressions.pseudoColumns.numbering(List.of(), List.of(), UnaryOperator.identity());
    return new Block(from.tree(), where, expressions.tests.joins(), numbering, null, null, terms)
        .convert(planning.scope, null);
  }

  private Operator finish(Operator rows) {
    plans.add(rows);
    return planning.finish(rows);
  }
}
