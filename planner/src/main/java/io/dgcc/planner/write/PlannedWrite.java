package io.dgcc.planner.write;

import io.dgcc.engine.write.Write;
import java.util.List;
import java.util.function.Supplier;

/**
 * A write, ready to run.
 *
 * @param insertsIdentity whether it may insert a row that has an identity
 * @param explanation its plan for EXPLAIN, one step a line and indented
 */
public record PlannedWrite(
    Write write, boolean insertsIdentity, Supplier<List<String>> explanation) {}
