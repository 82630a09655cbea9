/**
 * Sessions, the choice among the three ways to run a call, and batches on their way through the
 * workers.
 */
@NullMarked
package io.dgcc.engine.schedule;

import org.jspecify.annotations.NullMarked;
