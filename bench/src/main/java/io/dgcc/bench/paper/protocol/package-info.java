/**
 * The paper's three baselines, over dgcc's storage and compiled procedures, so that only the
 * protocol differs. They cover what the experiments need: procedures with no handlers or counters
 * that update no indexed column.
 */
@NullMarked
package io.dgcc.bench.paper.protocol;

import org.jspecify.annotations.NullMarked;
