/**
 * The backend of a session on a server.
 *
 * <p>A thread that waits for a reply reads the socket itself, unless another does already. Only
 * submitted calls need threads of the driver's own: one to read their answers, one to send what has
 * gathered, and one to complete their futures.
 */
@NullMarked
package io.dgcc.driver.remote;

import org.jspecify.annotations.NullMarked;
