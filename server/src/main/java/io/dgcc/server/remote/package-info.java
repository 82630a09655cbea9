/** The server's side of the compact protocol of dgcc's own driver. */
@NullMarked
package io.dgcc.server.remote;

import org.jspecify.annotations.NullMarked;
