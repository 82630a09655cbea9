/**
 * The log: a thread that writes commits and answers them once they are on disk, and a reader that
 * tells a torn tail from damage.
 */
@NullMarked
package io.dgcc.recovery.log;

import org.jspecify.annotations.NullMarked;
