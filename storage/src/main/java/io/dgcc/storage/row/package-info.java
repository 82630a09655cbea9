/**
 * Rows in pages: one 64-bit cell for each column, and a heap for the values that do not fit in one.
 * Nothing here knows about keys or transactions.
 */
@NullMarked
package io.dgcc.storage.row;

import org.jspecify.annotations.NullMarked;
