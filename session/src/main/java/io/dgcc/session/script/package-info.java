/**
 * SQL scripts as files: reading them however they were saved, saying where in one a failure lies,
 * and writing the script that recreates a database.
 */
@NullMarked
package io.dgcc.session.script;

import org.jspecify.annotations.NullMarked;
