/** What each kind of statement does on one of PostgreSQL's connections. */
@NullMarked
package io.dgcc.server.operation;

import org.jspecify.annotations.NullMarked;
