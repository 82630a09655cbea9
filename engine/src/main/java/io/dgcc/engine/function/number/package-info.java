/** The arithmetic operators, and the functions on numbers. */
@NullMarked
package io.dgcc.engine.function.number;

import org.jspecify.annotations.NullMarked;
