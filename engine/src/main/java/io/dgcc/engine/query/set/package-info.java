/** DISTINCT, the set operations, and the recursion that is built on a union. */
@NullMarked
package io.dgcc.engine.query.set;

import org.jspecify.annotations.NullMarked;
