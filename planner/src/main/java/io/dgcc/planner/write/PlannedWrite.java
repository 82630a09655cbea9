package io.dgcc.planner.write;

import com.google.common.collect.ImmutableList;
import io.dgcc.engine.write.Write;
import io.dgcc.storage.table.Table;

/**
 * A write, ready to run.
 *
 * @param explanation its plan for EXPLAIN, one step a line and indented
 */
public record PlannedWrite(Write write, Table table, ImmutableList<String> explanation) {}
