/** Rows that come from no table. */
@NullMarked
package io.dgcc.engine.query.source;

import org.jspecify.annotations.NullMarked;
