/**
 * What a statement declares that it may touch, before its arguments are known. Binding turns each
 * access into a conflict key.
 */
@NullMarked
package io.dgcc.engine.key;

import org.jspecify.annotations.NullMarked;
