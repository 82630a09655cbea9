package io.dgcc.planner.query.bind;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.query.CacheScope;
import io.dgcc.engine.query.Operator;
import io.dgcc.planner.query.algebra.Terms;
import io.dgcc.planner.query.condition.Exprs;
import io.dgcc.planner.scope.Meanings;
import io.dgcc.planner.scope.Scope;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Dialect;
import io.dgcc.storage.schema.QualifiedName;
import io.dgcc.storage.schema.Semantics;
import io.dgcc.storage.type.DataType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.calcite.sql.SqlNode;

/** What the planning of one statement keeps count of. One thread owns it. */
public final class Planning {
  /** What a nested expression counts toward the depth, where a link of a chain counts one. */
  static final int NESTING_LEVELS = 4;

  final Scope scope;
  final Terms terms = new Terms();
  private final Set<QualifiedName> objectsNamed = new LinkedHashSet<>();
  private final List<Operator> subqueries = new ArrayList<>();
  private final List<Integer> caches = new ArrayList<>();
  private int queryDepth;
  private int expressionDepth;
  private int blocks;
  private int joins;
  private int changingReads;

  public Planning(Scope scope) {
    this.scope = scope;
  }

  /** The tables, views and sequences that were named, other than from inside a view. */
  public ImmutableSet<QualifiedName> objectsNamed() {
    return ImmutableSet.copyOf(objectsNamed);
  }

  public List<Operator> subqueries() {
    return Collections.unmodifiableList(subqueries);
  }

  void noteObject(QualifiedName name, Surroundings where) {
    if (!where.inView()) {
      objectsNamed.add(name);
    }
  }

  /** Where to note what this text means. The views that it names answer for their own. */
  Meanings meanings(Surroundings where) {
    return where.inView() ? Meanings.IGNORED : scope.meanings();
  }

  boolean isV1() {
    return scope.catalog().semantics() == Semantics.V1;
  }

  Dialect dialect() {
    return scope.catalog().dialect();
  }

  boolean isIn(Dialect.Mode mode) {
    return dialect().mode() == mode;
  }

  void noteSubquery(Operator rows) {
    subqueries.add(rows);
  }

  /** Notes a read that may give another value each time, so no query around it may be cached. */
  void noteChangingRead() {
    changingReads++;
  }

  int changingReads() {
    return changingReads;
  }

  /** A place for something that is computed at most once in a run of the outermost query. */
  int newCache() {
    int place = scope.allocateValues(1);
    caches.add(place);
    return place;
  }

  /** The outermost query, with the caches of all that is inside it. */
  Operator finish(Operator rows) {
    Operator whole = CacheScope.around(rows, caches);
    caches.clear();
    return whole;
  }

  boolean insideQuery() {
    return queryDepth > 0;
  }

  <T> T inQuery(SqlNode query, Supplier<T> work) {
    check(++queryDepth, Limits.QUERY_DEPTH, "queries inside one another", query);
    T result = work.get();
    queryDepth--;
    return result;
  }

  void enterExpression(SqlNode node, int levels) {
    expressionDepth += levels;
    check(expressionDepth, Limits.EXPRESSION_DEPTH, "levels of expressions", node);
  }

  void leaveExpression(int levels) {
    expressionDepth -= levels;
  }

  void countBlock(SqlNode query) {
    check(++blocks, Limits.QUERY_BLOCKS, "query blocks", query);
  }

  void countJoin(SqlNode join) {
    check(++joins, Limits.JOINS, "joins", join);
  }

  private static void check(int count, int limit, String what, SqlNode node) {
    if (count > limit) {
      throw Syntax.error(
          node,
          SqlState.STATEMENT_TOO_COMPLEX,
          "The statement, with the views and WITH queries that it names, has more than "
              + limit
              + " "
              + what);
    }
  }

  /** Allocates places in the frame for values of these types. */
  Row allocate(List<DataType> types) {
    int place = scope.allocateValues(types.size());
    return new Row(place, Exprs.temporaries(types, place));
  }

  /** Values that lie in the frame from {@code place} on. */
  record Row(int place, ImmutableList<Expr> values) {}
}
