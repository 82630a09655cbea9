/** Reads the statements that the server carries out itself, such as SET and COPY. */
@NullMarked
package io.dgcc.server.syntax;

import org.jspecify.annotations.NullMarked;
