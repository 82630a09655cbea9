/** The right to write, and the one sequence of commits that batches and transactions share. */
@NullMarked
package io.dgcc.engine.commit;

import org.jspecify.annotations.NullMarked;
