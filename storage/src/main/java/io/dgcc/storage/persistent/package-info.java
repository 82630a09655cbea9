/**
 * Immutable maps whose changed copies share all but a few nodes with their originals, so that a
 * catalogue of any size is cheap to change.
 */
@NullMarked
package io.dgcc.storage.persistent;

import org.jspecify.annotations.NullMarked;
