package io.dgcc.cli;

import io.dgcc.cli.output.Streams;
import io.dgcc.cli.session.Input;
import io.dgcc.cli.session.Link;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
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
    try (Link link = database.openExisting(streams)) {
      streams.write(
          file,
          out -> {
            try {
              link.backend().tools().dump(!noData, drop, statement -> writeLine(out, statement));
            } catch (UncheckedIOException e) {
              throw e.getCause();
            }
          });
    }
  }

  private static void writeLine(Writer out, String line) {
    try {
      out.append(line).append('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
