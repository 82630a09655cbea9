/**
 * The aggregate functions, with H2's result types and values. Grouping, DISTINCT, FILTER, ordering
 * and windows belong to the query that feeds them.
 */
@NullMarked
package io.dgcc.engine.aggregate;

import org.jspecify.annotations.NullMarked;
