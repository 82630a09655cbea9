/** Opens databases from their parts, and keeps each connection's settings and transaction. */
@NullMarked
package io.dgcc.session;

import org.jspecify.annotations.NullMarked;
