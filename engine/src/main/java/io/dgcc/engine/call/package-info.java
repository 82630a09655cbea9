/** A call, its life from a caller to its answer, and the engine's threads. */
@NullMarked
package io.dgcc.engine.call;

import org.jspecify.annotations.NullMarked;
