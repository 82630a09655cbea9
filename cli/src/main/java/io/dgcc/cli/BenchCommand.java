package io.dgcc.cli;

import io.dgcc.storage.error.SqlState;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The launcher runs the benchmarks itself, so this is reached only from the jar alone. */
@Command(
    name = "bench",
    description = "Runs the benchmarks beside other databases. It needs a checkout.")
final class BenchCommand implements Runnable {
  @Parameters(hidden = true)
  List<String> arguments = new ArrayList<>();

  @Override
  public void run() {
    throw SqlState.NOT_SUPPORTED.error(
        "The benchmarks are not in this jar; in a checkout of the source, run ./dgcc bench "
            + String.join(" ", arguments));
  }
}
