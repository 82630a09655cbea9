/**
 * Applies DDL. A statement turns one catalogue into the next and leaves the first as it was, so a
 * failure has nothing to undo. The same text on the same data always gives the same result.
 */
@NullMarked
package io.dgcc.planner.ddl;

import org.jspecify.annotations.NullMarked;
