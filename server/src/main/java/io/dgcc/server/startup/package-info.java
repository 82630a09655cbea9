/** A connection from its first byte to its login: TLS, cancel requests and SCRAM. */
@NullMarked
package io.dgcc.server.startup;

import org.jspecify.annotations.NullMarked;
