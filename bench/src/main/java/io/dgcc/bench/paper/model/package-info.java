/**
 * Models of what more cores would do: {@link io.dgcc.bench.paper.model.Dataflow} for dgcc's graphs,
 * and {@link io.dgcc.bench.paper.model.Cores} for the baselines. They see times and conflicts, and
 * no database.
 */
@NullMarked
package io.dgcc.bench.paper.model;

import org.jspecify.annotations.NullMarked;
