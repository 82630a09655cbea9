/** dgcc's failures as PostgreSQL's clients expect them: with its SQLSTATEs and its fields. */
@NullMarked
package io.dgcc.server.report;

import org.jspecify.annotations.NullMarked;
