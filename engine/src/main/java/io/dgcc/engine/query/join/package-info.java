/** Joins: nested loops, whose inner side may be a hash table or optional. */
@NullMarked
package io.dgcc.engine.query.join;

import org.jspecify.annotations.NullMarked;
