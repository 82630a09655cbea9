/** The functions on dates and times. */
@NullMarked
package io.dgcc.engine.function.time;

import org.jspecify.annotations.NullMarked;
