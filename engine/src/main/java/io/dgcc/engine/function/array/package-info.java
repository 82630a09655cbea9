/** The operators and functions on arrays. */
@NullMarked
package io.dgcc.engine.function.array;

import org.jspecify.annotations.NullMarked;
