package io.dgcc.driver.backend;

import io.dgcc.engine.call.Recipient;
import io.dgcc.engine.program.Parameter;
import io.dgcc.engine.result.Rows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Takes the answer to a submitted call, from the engine or from a server. */
public interface Submitter extends Recipient {
  /** Takes a server's answer, which has a value for each parameter. */
  void succeeded(List<Parameter> parameters, @Nullable Object[] outputs, List<Rows> results);
}
