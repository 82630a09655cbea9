/** ORDER BY. */
@NullMarked
package io.dgcc.engine.query.sort;

import org.jspecify.annotations.NullMarked;
