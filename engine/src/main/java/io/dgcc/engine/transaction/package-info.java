/**
 * Transactions that may write. They run side by side on their callers' threads, and hold rows and
 * conditions until they end.
 */
@NullMarked
package io.dgcc.engine.transaction;

import org.jspecify.annotations.NullMarked;
