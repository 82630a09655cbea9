/**
 * Two sets of queries, an application's and TPC-H's, with their data, and the timing and checking
 * of one set on one database.
 */
@NullMarked
package io.dgcc.bench.queries;

import org.jspecify.annotations.NullMarked;
