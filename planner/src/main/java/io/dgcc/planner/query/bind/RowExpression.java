package io.dgcc.planner.query.bind;

import com.google.common.collect.ImmutableSortedSet;
import io.dgcc.engine.expr.Expr;

/**
 * An expression over one row of a table.
 *
 * @param columnsRead the places of the columns that it names, from 0
 */
public record RowExpression(Expr value, ImmutableSortedSet<Integer> columnsRead) {}
