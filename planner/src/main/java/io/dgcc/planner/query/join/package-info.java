/**
 * Chooses the order of a FROM clause's tables and the way to reach each: a probe, a seek, a scan or
 * a hash table. Calcite's rules search, by the costs that this package gives them.
 */
@NullMarked
package io.dgcc.planner.query.join;

import org.jspecify.annotations.NullMarked;
