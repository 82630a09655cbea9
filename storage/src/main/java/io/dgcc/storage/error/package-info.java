/**
 * The catalogue of errors and limits. Every module reports a failure as a {@code DbException} with
 * one of these SQLSTATEs; the driver turns it into an {@code SQLException}.
 */
@NullMarked
package io.dgcc.storage.error;

import org.jspecify.annotations.NullMarked;
