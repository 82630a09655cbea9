/**
 * Runs operators on batches of rows, ahead of the query's reader and on idle cores. The rows and
 * their order are those of a run that takes one row at a time, which is also what any failure falls
 * back on.
 */
@NullMarked
package io.dgcc.engine.query.batch;

import org.jspecify.annotations.NullMarked;
