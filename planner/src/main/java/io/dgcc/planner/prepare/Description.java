package io.dgcc.planner.prepare;

import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.program.Program;
import io.dgcc.engine.result.ResultColumn;
import java.util.List;

/**
 * What is known of a statement before it runs.
 *
 * @param parameters one for each {@code ?}; the type is NULL where nothing decides it
 * @param columns those of the result, if the statement is a query
 */
public record Description(
    Program.Kind kind, List<Parameter> parameters, List<ResultColumn> columns) {}
