/** Three-valued logic. */
@NullMarked
package io.dgcc.engine.function.logic;

import org.jspecify.annotations.NullMarked;
