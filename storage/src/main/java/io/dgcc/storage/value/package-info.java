/**
 * The forms that a value takes outside the evaluator: a hash, self-describing bytes, and the bytes
 * of an index key. None depends on how rows are laid out in memory.
 */
@NullMarked
package io.dgcc.storage.value;

import org.jspecify.annotations.NullMarked;
