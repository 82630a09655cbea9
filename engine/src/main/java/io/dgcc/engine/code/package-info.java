/**
 * Writes and loads JVM classes, and has the arithmetic that they call. It knows nothing of SQL
 * statements.
 */
@NullMarked
package io.dgcc.engine.code;

import org.jspecify.annotations.NullMarked;
