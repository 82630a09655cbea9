/**
 * Turns queries and expressions into operators. Names are bound by H2's rules, Calcite validates
 * each query block and converts it to relational algebra, and the physical plan is chosen from the
 * schema alone.
 */
@NullMarked
package io.dgcc.planner.query;

import org.jspecify.annotations.NullMarked;
