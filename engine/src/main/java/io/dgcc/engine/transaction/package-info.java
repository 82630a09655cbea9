/** The keys that interactive transactions hold, and who must wait for whom. */
@NullMarked
package io.dgcc.engine.transaction;

import org.jspecify.annotations.NullMarked;
