/** The functions on strings, and the matching of patterns. */
@NullMarked
package io.dgcc.engine.function.text;

import org.jspecify.annotations.NullMarked;
