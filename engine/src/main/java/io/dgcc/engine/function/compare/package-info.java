/** Comparisons, with BETWEEN, IN, ANY and ALL. */
@NullMarked
package io.dgcc.engine.function.compare;

import org.jspecify.annotations.NullMarked;
