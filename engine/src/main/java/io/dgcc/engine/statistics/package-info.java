/**
 * Watches calls and batches, for monitoring and to choose the size and method of the next batch.
 */
@NullMarked
package io.dgcc.engine.statistics;

import org.jspecify.annotations.NullMarked;
