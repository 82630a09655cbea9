/**
 * Binds the names of queries and expressions by H2's rules, one query block at a time, and puts the
 * planned blocks together: subqueries, set operations, WITH, DISTINCT, ORDER BY and LIMIT.
 */
@NullMarked
package io.dgcc.planner.query.bind;

import org.jspecify.annotations.NullMarked;
