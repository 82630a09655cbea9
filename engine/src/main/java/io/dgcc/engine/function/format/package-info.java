/** Writing and reading values by a pattern. */
@NullMarked
package io.dgcc.engine.function.format;

import org.jspecify.annotations.NullMarked;
