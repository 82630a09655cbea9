/** COPY between a client and a table or a query, as text, CSV or binary. */
@NullMarked
package io.dgcc.server.copy;

import org.jspecify.annotations.NullMarked;
