/**
 * Plans INSERT, UPDATE, DELETE and MERGE. Besides the statement, a plan holds every constraint that
 * it could break, and declares a conflict key for all that those read or change.
 */
@NullMarked
package io.dgcc.planner.write;

import org.jspecify.annotations.NullMarked;
