/**
 * What the benchmarks run: tables, procedures, the same transactions as prepared statements, and
 * the invariants that must hold afterwards.
 */
@NullMarked
package io.dgcc.bench.workload;

import org.jspecify.annotations.NullMarked;
