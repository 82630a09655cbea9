/**
 * What every family of functions is built from: a function with its operands, and the node that
 * computes it from their values.
 */
@NullMarked
package io.dgcc.engine.function.apply;

import org.jspecify.annotations.NullMarked;
