/** Window functions, with their partitions and frames. */
@NullMarked
package io.dgcc.engine.query.window;

import org.jspecify.annotations.NullMarked;
