/**
 * A commit as bytes: its commands, row changes and counters. A record stands alone, and names
 * everything as SQL does.
 */
@NullMarked
package io.dgcc.recovery.record;

import org.jspecify.annotations.NullMarked;
