/**
 * Scalar operators and functions, with H2's result types, values and errors. {@code Functions}
 * checks operand types and builds the nodes; the public node classes are those that index selection
 * looks into.
 */
@NullMarked
package io.dgcc.engine.function;

import org.jspecify.annotations.NullMarked;
