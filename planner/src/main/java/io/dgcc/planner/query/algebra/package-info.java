/** Query blocks whose names are bound, and their conversion to joins, groups and expressions. */
package io.dgcc.planner.query.algebra;
