/** CASE, and the functions that choose among their arguments. */
@NullMarked
package io.dgcc.engine.function.choice;

import org.jspecify.annotations.NullMarked;
