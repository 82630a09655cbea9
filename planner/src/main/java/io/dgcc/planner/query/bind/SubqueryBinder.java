package io.dgcc.planner.query.bind;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.expr.Constant;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.expr.Variable;
import io.dgcc.engine.function.Functions;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.engine.query.Operator;
import io.dgcc.engine.query.RowShape;
import io.dgcc.engine.query.answer.AnySubquery;
import io.dgcc.engine.query.answer.InSubquery;
import io.dgcc.engine.query.answer.Subquery;
import io.dgcc.engine.query.answer.ValueSubquery;
import io.dgcc.engine.query.join.HashLookup;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.planner.query.algebra.Term;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.query.join.Demand;
import io.dgcc.planner.query.join.JoinGroup;
import io.dgcc.planner.query.join.JoinPlan;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.RowValue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/**
 * Plans a subquery by itself, so that the block around it sees a function of the columns that it
 * reads, unless it can be joined to that block.
 */
final class SubqueryBinder {
  private final ExpressionBinder expressions;
  private final Planning planning;
  private final SqlNode query;
  private final Correlation correlation;
  private final Relation relation;
  private final boolean isVolatile;

  /** Whether it gives the same rows throughout a run of the query around it. */
  private final boolean constant;

  SubqueryBinder(ExpressionBinder expressions, SqlNode query) {
    this.expressions = expressions;
    this.planning = expressions.planning;
    this.query = query;
    this.correlation = new Correlation(planning, expressions.names);
    int changingReads = planning.changingReads();
    this.relation =
        QueryBinder.bind(planning, expressions.names.surroundings().inside(correlation), query);
    this.isVolatile = planning.changingReads() != changingReads;
    this.constant = planning.insideQuery() && !isVolatile && correlation.outerTerms().isEmpty();
  }

  int degree() {
    return relation.values().size();
  }

  Term exists() {
    expressions.meanings().readByName(query);
    Term joined = constant ? null : join(List.of(), true);
    return joined != null ? joined : value(build(relation), List.of(), ValueSubquery::exists);
  }

  /** Whether these values, which may be known not to be null, are one of its rows. */
  Term in(List<Term> left, boolean neverNull) {
    Term joined =
        join(
            left, neverNull && relation.columns().stream().noneMatch(SubqueryBinder::mayBeUnknown));
    return joined != null ? joined : any(left, "=");
  }

  private static boolean mayBeUnknown(ResultColumn column) {
    return column.nullable() || column.type().kind().hasParts();
  }

  /**
   * Makes it a semi- or anti-join if it can be one, and returns its value for the rows that pass.
   *
   * @param twoValued whether the test cannot be unknown, without which NOT of it is no anti-join
   */
  private @Nullable Term join(List<Term> left, boolean twoValued) {
    Boolean negated = expressions.tests.isNegated(query);
    // The block may itself be run for each row of another, or for each round of a recursion, and
    // would compute the query each time.
    Surroundings around = expressions.names.surroundings();
    boolean repeats =
        (around.outer() != null && !relation.rows().hasOnlyTables())
            || CommonTables.isInRecursion(around);
    if (negated == null || (negated && !twoValued) || isVolatile || repeats) {
      return null;
    }
    JoinGroup rows =
        correlation.undone().of(relation.rows(), left.isEmpty() ? List.of() : relation.values());
    if (rows != null && !left.isEmpty()) {
      Expr match =
          expressions
              .scalar(
                  new Object(),
                  left,
                  query,
                  values -> RowComparisons.compare("=", values, relation.values()))
              .toExpr();
      rows =
          Exprs.isVolatile(match) || expressions.pseudoColumns.readsRowNumber(match)
              ? null
              : rows.where(match);
    }
    if (rows == null) {
      return null;
    }
    expressions.tests.add(rows, negated);
    return planning.terms.known(!negated, new Constant(DataType.BOOLEAN, !negated));
  }

  /** Its only row as one value, which is a ROW unless it has one column. */
  Term scalar() {
    if (degree() == 1) {
      return fields(1).get(0);
    }
    Expr row = Functions.call("ROW", relation.values());
    Expr nulls = new Constant(row.type(), new RowValue(new Object[degree()]));
    return value(
        build(relation),
        List.of(row),
        body -> Functions.call("COALESCE", ValueSubquery.scalar(body), nulls));
  }

  Term array() {
    checkDegree(1);
    return value(build(relation), relation.values(), ValueSubquery::array);
  }

  /** The values of its only row, for a list of columns that they are assigned to. */
  List<Term> assigned(int columns) {
    if (degree() != columns) {
      throw Syntax.error(
          query,
          SqlState.COLUMN_COUNT_MISMATCH,
          "The subquery has " + degree() + " columns, but is assigned to " + columns);
    }
    return fields(columns);
  }

  /** The values of its only row. */
  List<Term> fields(int degree) {
    checkDegree(degree);
    Operator rows = build(relation);
    List<Term> fields = new ArrayList<>();
    for (Expr value : relation.values()) {
      fields.add(value(rows, List.of(value), ValueSubquery::scalar));
    }
    return fields;
  }

  /** Whether the comparison holds between these values and any of its rows. */
  Term any(List<Term> left, String comparison) {
    boolean hashed =
        constant
            && comparison.equals("=")
            && relation.types().stream().noneMatch(type -> type.kind().hasParts());
    Relation right = constant && !hashed ? readOnce() : relation;
    Operator rows = build(right);
    int cachePlace = hashed ? planning.newCache() : Subquery.UNCACHED;
    List<Term> operands = new ArrayList<>(left);
    operands.addAll(correlation.outerTerms());
    return expressions.scalar(
        new Object(),
        operands,
        query,
        values -> {
          List<Expr> sought = values.subList(0, left.size());
          if (hashed) {
            return member(rows, sought, cachePlace);
          }
          Planning.Row copy = planning.allocate(Exprs.types(sought));
          Subquery.Body body =
              body(rows, right.values(), values.subList(left.size(), values.size()), cachePlace);
          List<Expr> held = new ArrayList<>(copy.values());
          for (int i = 0; i < held.size(); i++) {
            held.set(i, Variable.isMarker(sought.get(i)) ? sought.get(i) : held.get(i));
          }
          return new AnySubquery(
              body, sought, copy.place(), RowComparisons.compare(comparison, held, right.values()));
        });
  }

  private Expr member(Operator rows, List<Expr> sought, int cachePlace) {
    List<Expr> left = new ArrayList<>();
    List<Expr> right = new ArrayList<>();
    for (int i = 0; i < sought.size(); i++) {
      DataType type = Casts.comparedAs(sought.get(i), relation.values().get(i).type());
      left.add(Casts.coerce(sought.get(i), type));
      right.add(Casts.coerce(relation.values().get(i), type));
    }
    return new InSubquery(body(rows, right, List.of(), cachePlace), left);
  }

  private Relation readOnce() {
    Relation stored = relation.stored(planning, false);
    RowShape shape = stored.rows().fills().footprint();
    int place = planning.newCache();
    JoinPlan replay =
        stored
            .rows()
            .plan(planning.scope, Demand.NONE)
            .then(rows -> HashLookup.replay(rows, shape, place))
            .built(planning.scope);
    return new Relation(stored.columns(), stored.values(), stored.rows().madeBy(replay, List.of()));
  }

  private void checkDegree(int degree) {
    if (degree() != degree) {
      throw Syntax.error(
          query,
          SqlState.TYPES_NOT_COMPARABLE,
          "The subquery has " + degree() + " columns, but must have " + degree);
    }
  }

  private Operator build(Relation source) {
    Operator rows = source.build(planning.scope);
    planning.noteSubquery(rows);
    return planning.insideQuery() ? rows : planning.finish(rows);
  }

  private Term value(Operator rows, List<Expr> values, Function<Subquery.Body, Expr> form) {
    int cachePlace = constant ? planning.newCache() : Subquery.UNCACHED;
    return expressions.scalar(
        new Object(),
        correlation.outerTerms(),
        query,
        outer -> form.apply(body(rows, values, outer, cachePlace)));
  }

  private Subquery.Body body(Operator rows, List<Expr> values, List<Expr> outer, int cachePlace) {
    return new Subquery.Body(
        rows,
        ImmutableList.copyOf(values),
        ImmutableList.copyOf(outer),
        correlation.places(),
        cachePlace,
        isVolatile);
  }
}
