/**
 * What plans are costed from: samples of the data for a plain statement, and the schema alone for
 * whatever the log runs again.
 */
@NullMarked
package io.dgcc.planner.statistics;

import org.jspecify.annotations.NullMarked;
