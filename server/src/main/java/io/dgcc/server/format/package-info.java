/** Values and rows in the text and binary formats of PostgreSQL's protocol. */
@NullMarked
package io.dgcc.server.format;

import org.jspecify.annotations.NullMarked;
