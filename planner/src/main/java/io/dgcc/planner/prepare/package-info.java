/** Turns SQL text into plans that the engine can call, and caches them. */
@NullMarked
package io.dgcc.planner.prepare;

import org.jspecify.annotations.NullMarked;
