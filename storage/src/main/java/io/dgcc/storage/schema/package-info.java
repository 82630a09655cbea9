/**
 * What DDL declares, as immutable descriptions. Expressions, views and routines are kept as SQL
 * text, which the planner compiles.
 */
@NullMarked
package io.dgcc.storage.schema;

import org.jspecify.annotations.NullMarked;
