/**
 * The operators of a query. Each pushes rows to the next through the frame, and keeps no state of
 * its own, so one plan serves all threads.
 */
@NullMarked
package io.dgcc.engine.query;

import org.jspecify.annotations.NullMarked;
