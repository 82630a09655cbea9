/**
 * The values of one expression for many rows, unboxed where their type allows, and the hash table
 * and the sort that work on them. A vector never changes, so threads may share it.
 */
@NullMarked
package io.dgcc.engine.vector;

import org.jspecify.annotations.NullMarked;
