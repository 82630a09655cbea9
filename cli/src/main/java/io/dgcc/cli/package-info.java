/** The {@code dgcc} command: one class for each subcommand, and the options that they share. */
@NullMarked
package io.dgcc.cli;

import org.jspecify.annotations.NullMarked;
