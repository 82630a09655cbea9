/**
 * The interactive shell: a prompt with history and completion, and commands that start with a dot.
 */
@NullMarked
package io.dgcc.cli.shell;

import org.jspecify.annotations.NullMarked;
