/** Compiled procedures and statements, and what one call of them takes and gives. */
@NullMarked
package io.dgcc.engine.program;

import org.jspecify.annotations.NullMarked;
