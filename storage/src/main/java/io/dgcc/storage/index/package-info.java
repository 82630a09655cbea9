/**
 * The two index structures, which map keys to row slots: a hash table for points and a B+-tree for
 * order. Both are safe for workers that use different keys at once.
 */
@NullMarked
package io.dgcc.storage.index;

import org.jspecify.annotations.NullMarked;
