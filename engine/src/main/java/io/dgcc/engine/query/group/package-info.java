/** GROUP BY, and the values that are computed from the rows of a group. */
@NullMarked
package io.dgcc.engine.query.group;

import org.jspecify.annotations.NullMarked;
