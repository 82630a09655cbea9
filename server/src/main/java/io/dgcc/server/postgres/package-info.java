/**
 * PostgreSQL's protocol after the login. {@link io.dgcc.server.postgres.Pump} says which thread
 * runs what.
 */
@NullMarked
package io.dgcc.server.postgres;

import org.jspecify.annotations.NullMarked;
