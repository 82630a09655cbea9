package io.dgcc.planner.write;

import io.dgcc.engine.write.Write;
import io.dgcc.storage.table.Table;
import java.util.List;
import java.util.function.Supplier;

/**
 * A write, ready to run.
 *
 * @param explanation its plan for EXPLAIN, one step a line and indented
 */
public record PlannedWrite(Write write, Table table, Supplier<List<String>> explanation) {}
