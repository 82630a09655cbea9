/** Compiles procedures, functions and plain statements into programs. */
@NullMarked
package io.dgcc.planner.routine;

import org.jspecify.annotations.NullMarked;
