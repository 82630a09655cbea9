/** Result sets, and the Java objects that they give for the engine's values. */
@NullMarked
package io.dgcc.driver.result;

import org.jspecify.annotations.NullMarked;
