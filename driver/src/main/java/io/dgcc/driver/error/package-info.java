/** Turns the engine's failures into JDBC's exceptions. */
@NullMarked
package io.dgcc.driver.error;

import org.jspecify.annotations.NullMarked;
