/** The functions that encrypt, hash and compress bytes. */
@NullMarked
package io.dgcc.engine.function.bytes;

import org.jspecify.annotations.NullMarked;
