package io.dgcc.bench.workload;

import java.util.Collections;
import java.util.List;

/**
 * A procedure whose IN parameters precede its OUT parameters.
 *
 * @param outputs the {@link java.sql.Types} of the OUT parameters
 */
public record Signature(String name, int inputs, List<Integer> outputs, boolean returnsRows) {
  public String callText() {
    return "{call "
        + name
        + "("
        + String.join(", ", Collections.nCopies(inputs + outputs.size(), "?"))
        + ")}";
  }
}
