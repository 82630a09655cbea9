/** Builds the dependency graph of a batch from its calls' conflict keys, and runs it in waves. */
@NullMarked
package io.dgcc.engine.graph;

import org.jspecify.annotations.NullMarked;
