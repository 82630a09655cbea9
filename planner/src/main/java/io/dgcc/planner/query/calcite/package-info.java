/**
 * Calcite's algebra, rules and metadata, set up to move conditions and order joins but to evaluate
 * nothing. It knows sources and conditions only by number.
 */
@NullMarked
package io.dgcc.planner.query.calcite;

import org.jspecify.annotations.NullMarked;
