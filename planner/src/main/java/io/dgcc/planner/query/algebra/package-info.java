/** Query blocks whose names are bound, and their conversion to joins, groups and expressions. */
@NullMarked
package io.dgcc.planner.query.algebra;

import org.jspecify.annotations.NullMarked;
