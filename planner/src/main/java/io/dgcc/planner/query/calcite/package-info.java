/**
 * Calcite's algebra, rules and metadata, set up to move conditions and order joins but to evaluate
 * nothing. It knows sources and conditions only by number.
 */
package io.dgcc.planner.query.calcite;
