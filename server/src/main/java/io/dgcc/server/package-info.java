/**
 * Serves an open database to the network. {@link io.dgcc.server.Server} starts it; the packages
 * below are not for applications.
 */
@NullMarked
package io.dgcc.server;

import org.jspecify.annotations.NullMarked;
