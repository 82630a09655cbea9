/**
 * Turns queries and expressions into operators. Names are bound by H2's rules, and then each
 * block's joins and access paths are chosen by their cost.
 */
@NullMarked
package io.dgcc.planner.query;

import org.jspecify.annotations.NullMarked;
