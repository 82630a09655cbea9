/**
 * Typed scalar expressions and the frame that they are evaluated in. An expression is immutable and
 * shared by all threads; whatever changes lives in the frame.
 */
@NullMarked
package io.dgcc.engine.expr;

import org.jspecify.annotations.NullMarked;
