/**
 * Hands each query block to Calcite, which validates it and converts it to relational algebra, and
 * reads the result back. Scalar expressions are opaque to Calcite, so none of its typing or folding
 * applies.
 */
@NullMarked
package io.dgcc.planner.query.algebra;

import org.jspecify.annotations.NullMarked;
