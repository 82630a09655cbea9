/**
 * A connection as the commands use it: statements in, whole results out, and names as people type
 * them.
 */
@NullMarked
package io.dgcc.cli.session;

import org.jspecify.annotations.NullMarked;
