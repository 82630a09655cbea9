/** What all the protocols of one server share: its limits, logins, connections and threads. */
@NullMarked
package io.dgcc.server.host;

import org.jspecify.annotations.NullMarked;
