/**
 * Turns the text of a PostgreSQL client into dgcc's, by rules over its tokens. It knows nothing of
 * the catalogue: what depends on a type becomes a call of a function in {@code PG_CATALOG}.
 */
@NullMarked
package io.dgcc.server.dialect;

import org.jspecify.annotations.NullMarked;
