package io.dgcc.planner.query;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.Query;
import io.dgcc.parser.ast.Dml;
import io.dgcc.planner.query.bind.Locking;
import io.dgcc.planner.query.bind.Planning;
import io.dgcc.planner.query.bind.RowExpression;
import io.dgcc.planner.query.bind.RowField;
import io.dgcc.planner.query.bind.StatementBinder;
import io.dgcc.planner.query.bind.TargetRows;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.table.Table;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWith;
import org.jspecify.annotations.Nullable;

/** Plans the queries and expressions of one statement. It changes none of the trees it is given. */
public final class QueryPlanner {
  private final Planning planning;
  private final StatementBinder binder;

  public QueryPlanner(Scope scope) {
    planning = new Planning(scope);
    binder = new StatementBinder(planning);
  }

  /** An expression for one of the {@code degree} values of a subquery's only row. */
  public static SqlNode field(SqlNode query, int index, int degree) {
    return new RowField(query, index, degree);
  }

  /**
   * Brings the queries of a WITH, but not its body, into the reach of all that is planned
   * afterwards.
   */
  public void define(SqlWith with) {
    binder.define(with);
  }

  /** An expression outside any query. */
  public Expr expression(SqlNode node) {
    return withinStack(() -> binder.expression(node));
  }

  /** An expression outside any query, as a BOOLEAN. */
  public Expr condition(SqlNode node) {
    return Casts.condition(expression(node));
  }

  /** An expression over a row of this table, which is given as one expression for each column. */
  public RowExpression overRow(SqlNode node, TableSpec table, List<Expr> columns) {
    return withinStack(() -> binder.overRow(node, table, columns));
  }

  public Query query(SqlNode node, boolean forUpdate) {
    return withinStack(() -> binder.query(node, forUpdate ? Locking.FOR_UPDATE : Locking.NONE));
  }

  /** A query with {@code FOR UPDATE [OF names] SKIP LOCKED}. */
  public Query skippingLocked(SqlNode node, List<SqlIdentifier> of) {
    return withinStack(() -> binder.query(node, Locking.skippingLocked(of)));
  }

  /** The rows of an UPDATE or DELETE, with these values computed from each. */
  public TargetRows target(
      Table table, Dml.Target written, @Nullable SqlNode where, List<SqlNode> values) {
    return withinStack(() -> binder.target(table, written, null, JoinType.CROSS, where, values));
  }

  /**
   * The same, with each row once for each row of a FROM clause that the condition pairs it with.
   */
  public TargetRows joined(
      Table table,
      Dml.Target written,
      SqlNode from,
      @Nullable SqlNode where,
      List<SqlNode> values) {
    return withinStack(() -> binder.target(table, written, from, JoinType.CROSS, where, values));
  }

  /** Each row of a MERGE's source, with each row of the target that it matches, or with none. */
  public TargetRows merge(
      Table table, Dml.Target written, SqlNode source, SqlNode on, List<SqlNode> values) {
    return withinStack(() -> binder.target(table, written, source, JoinType.LEFT, on, values));
  }

  /** The tables, views and sequences that were named, other than from inside a view. */
  public ImmutableSet<QualifiedName> objectsNamed() {
    return planning.objectsNamed();
  }

  /** The operators and indexes of all that was planned, one a line and indented. */
  public ImmutableList<String> explain() {
    return PlanText.of(binder.plans(), planning.subqueries());
  }

  /** The limits fit a stack of the default size, but the caller's thread may have less left. */
  private static <T> T withinStack(Supplier<T> work) {
    try {
      return work.get();
    } catch (StackOverflowError tooDeep) {
      throw SqlState.STATEMENT_TOO_COMPLEX.error(
          "The statement is nested too deeply for this thread's stack");
    }
  }
}
