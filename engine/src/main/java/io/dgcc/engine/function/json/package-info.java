/** JSON's constructors, its predicate, and the ways into a value. */
@NullMarked
package io.dgcc.engine.function.json;

import org.jspecify.annotations.NullMarked;
