package io.dgcc.cli;

import io.dgcc.cli.output.Streams;
import io.dgcc.cli.session.Input;
import io.dgcc.cli.session.Link;
import io.dgcc.engine.read.Reading;
import io.dgcc.session.script.Dump;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "dump", description = "Writes the SQL that recreates the database.")
final class DumpCommand extends Subcommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "The file. The default is standard output.")
  private String file = Input.STANDARD;

  @Option(names = "--no-data", description = "Leaves the rows out.")
  private boolean noData;

  @Option(names = "--drop", description = "Drops each object before creating it.")
  private boolean drop;

  @Override
  void run(Streams streams) throws IOException {
    try (Link link = database.openExisting(streams);
        Reading snapshot = link.client().session().snapshot()) {
      streams.write(file, out -> Dump.write(snapshot, new Dump.Options(!noData, drop), out));
    }
  }
}
