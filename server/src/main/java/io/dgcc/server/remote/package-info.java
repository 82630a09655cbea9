/**
 * The server's side of {@code io.dgcc.driver.protocol}. The event loop only cuts and writes
 * messages. A connection has at most two workers: one carries out its requests through the embedded
 * driver's own backend and hands in its calls, and one encodes the calls' answers. Neither waits
 * for a call.
 */
@NullMarked
package io.dgcc.server.remote;

import org.jspecify.annotations.NullMarked;
