package io.dgcc.planner.query.join;

import io.dgcc.planner.query.condition.FrameSet;
import java.util.function.IntSupplier;

/**
 * How a correlated subquery is run again and again.
 *
 * @param outerValues the copies of the outer query's columns
 * @param newCache gives a place for a hash table that lasts through all the runs
 */
public record Reruns(FrameSet outerValues, IntSupplier newCache) {}
