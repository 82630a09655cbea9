/** The functions that describe the database, and that raise errors. */
@NullMarked
package io.dgcc.engine.function.system;

import org.jspecify.annotations.NullMarked;
