/** Changes of type: explicit, implicit, and on assignment. */
@NullMarked
package io.dgcc.engine.function.convert;

import org.jspecify.annotations.NullMarked;
