/** Starts dgcc and PostgreSQL as servers on loopback, and drives them with pgbench. */
@NullMarked
package io.dgcc.bench.server;

import org.jspecify.annotations.NullMarked;
