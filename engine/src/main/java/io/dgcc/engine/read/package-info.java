/** Reads on snapshots. They run on their callers' threads, take no key and wait for no writer. */
@NullMarked
package io.dgcc.engine.read;

import org.jspecify.annotations.NullMarked;
