/**
 * Checkpoints: a snapshot of the whole database as SQL text and logical rows, written and loaded by
 * several threads.
 */
@NullMarked
package io.dgcc.recovery.checkpoint;

import org.jspecify.annotations.NullMarked;
