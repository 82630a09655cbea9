/**
 * What plans are costed from: samples of the data for a plain statement, and the schema alone for
 * whatever the log runs again.
 */
package io.dgcc.planner.statistics;
