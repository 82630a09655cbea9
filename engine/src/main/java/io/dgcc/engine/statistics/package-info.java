/**
 * Watches calls, batches and freed space: for monitoring, to choose the size and method of the next
 * batch, and to have tables compacted.
 */
@NullMarked
package io.dgcc.engine.statistics;

import org.jspecify.annotations.NullMarked;
