package io.dgcc.cli;

import io.dgcc.cli.csv.Import;
import io.dgcc.cli.csv.ImportOptions;
import io.dgcc.cli.output.Streams;
import io.dgcc.cli.output.ValueText;
import io.dgcc.cli.session.Input;
import io.dgcc.cli.session.Link;
import io.dgcc.session.Address;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "import", description = "Loads a CSV or TSV file: all of its rows or none.")
final class ImportCommand extends Subcommand {
  @Parameters(
      index = "0",
      paramLabel = "TABLE",
      description = "The table, which is created if it is missing.")
  private String table = "";

  @Parameters(index = "1", paramLabel = "FILE", description = "The file; - is standard input.")
  private String file = "";

  @Mixin private ImportOptions options = new ImportOptions();

  @Override
  void run(Streams streams) throws IOException {
    try (Input input = Input.of(file, options.encoding, streams);
        Link link = database.open(streams)) {
      streams
          .out()
          .write(
              ValueText.printable(Import.run(link, table, input.text(), options, streams)) + "\n");
      if (link.backend().url().equals(Address.PREFIX + "mem:")) {
        streams.tell("The database was in memory, so nothing is kept; name one with --db DIR.");
      }
    }
  }
}
