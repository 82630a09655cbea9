/**
 * SQL types and their values, with H2's rules for converting and comparing them. A value is a plain
 * immutable Java object, whose class {@code TypeKind} gives; SQL's NULL is {@code null}.
 */
@NullMarked
package io.dgcc.storage.type;

import org.jspecify.annotations.NullMarked;
