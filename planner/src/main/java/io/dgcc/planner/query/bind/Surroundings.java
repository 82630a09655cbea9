package io.dgcc.planner.query.bind;

import io.dgcc.planner.scope.Scope;
import io.dgcc.planner.scope.Standpoint;
import org.jspecify.annotations.Nullable;

/**
 * What a query sees beyond its own FROM clause.
 *
 * @param schema where unqualified names are looked up
 * @param inView whether the text is a view's, which sees no variables
 * @param commonTables the WITH queries in reach
 * @param outer the way to the columns of the query around it
 */
record Surroundings(
    String schema,
    boolean inView,
    CommonTables.@Nullable Definition commonTables,
    @Nullable Correlation outer) {
  static Surroundings ofStatement(Scope scope) {
    return new Surroundings(scope.schema(), false, null, null);
  }

  Surroundings with(CommonTables.Definition definition) {
    return new Surroundings(schema, inView, definition, outer);
  }

  Surroundings inside(@Nullable Correlation correlation) {
    return new Surroundings(schema, inView, commonTables, correlation);
  }

  /** Where the names here are read from. */
  Standpoint standpoint(Scope scope) {
    return inView ? Standpoint.of(schema) : scope.standpoint();
  }
}
