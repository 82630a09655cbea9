/** Turns Java objects into the engine's values. */
@NullMarked
package io.dgcc.driver.value;

import org.jspecify.annotations.NullMarked;
