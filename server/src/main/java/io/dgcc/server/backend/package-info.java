/**
 * What one of PostgreSQL's connections holds between messages: its transaction, statements, portals
 * and replies.
 */
@NullMarked
package io.dgcc.server.backend;

import org.jspecify.annotations.NullMarked;
