/** Teaches Flyway about dgcc. */
@NullMarked
package io.dgcc.adapters.flyway;

import org.jspecify.annotations.NullMarked;
