/**
 * Keeps an engine's data in a directory: recovers it on opening, logs each commit before it is
 * answered, and takes checkpoints. {@link io.dgcc.recovery.Durability} is the way in.
 */
@NullMarked
package io.dgcc.recovery;

import org.jspecify.annotations.NullMarked;
