/**
 * The experiments of the DGCC paper: its sweeps against the baseline protocols, their charts, and a
 * simulation of more cores from real graphs.
 */
@NullMarked
package io.dgcc.bench.paper;

import org.jspecify.annotations.NullMarked;
