/**
 * Chooses the order of a FROM clause's tables and the way to reach each: a probe, a seek, a scan or
 * a hash table. Costs come from the shapes of indexes and conditions, never from the data.
 */
@NullMarked
package io.dgcc.planner.query.join;

import org.jspecify.annotations.NullMarked;
