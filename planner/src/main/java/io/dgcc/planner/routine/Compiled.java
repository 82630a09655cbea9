package io.dgcc.planner.routine;

import io.dgcc.engine.program.Program;
import io.dgcc.engine.result.Rows;
import io.dgcc.planner.chop.Chopper;
import io.dgcc.planner.chop.Facts;
import io.dgcc.storage.type.DataType;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A compiled routine or statement.
 *
 * @param facts what its body may do
 * @param depth how deep its calls of other routines go, recursion aside
 * @param expected for each {@code ?}, the type that it is stored in or compared with
 * @param plan its operators and indexes, if it is one statement
 */
public record Compiled(
    Program program,
    Facts facts,
    Chopper chopper,
    int depth,
    Map<Integer, DataType> expected,
    Supplier<List<String>> plan,
    Map<Integer, String> variableNames) {

  /** The pieces, their keys and their logic edges. */
  public Rows pieces() {
    return chopper.explain(place -> variableNames.getOrDefault(place, "a value"));
  }
}
