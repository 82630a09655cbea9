/** Results as text: aligned tables, CSV, JSON and drawings of a procedure's pieces. */
@NullMarked
package io.dgcc.cli.output;

import org.jspecify.annotations.NullMarked;
