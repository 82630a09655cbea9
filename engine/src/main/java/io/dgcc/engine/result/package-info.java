/**
 * What a query gives back: its columns and its rows. A result is complete, and shares nothing that
 * changes with the tables.
 */
@NullMarked
package io.dgcc.engine.result;

import org.jspecify.annotations.NullMarked;
