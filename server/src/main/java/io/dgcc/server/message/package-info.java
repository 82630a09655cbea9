/**
 * The framing of PostgreSQL's protocol: reading a message's fields, writing replies, and errors.
 */
@NullMarked
package io.dgcc.server.message;

import org.jspecify.annotations.NullMarked;
