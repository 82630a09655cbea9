package io.dgcc.cli;

import io.dgcc.cli.output.Format;
import io.dgcc.cli.output.Streams;
import io.dgcc.cli.session.Link;
import io.dgcc.cli.shell.Shell;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "shell", description = "Reads SQL at a prompt. Type .help there for its commands.")
final class ShellCommand extends Subcommand {
  @Option(
      names = "--format",
      paramLabel = "table|csv|json",
      description = "How results are printed. The default is table.")
  private Format format = Format.TABLE;

  @Override
  void run(Streams streams) throws IOException {
    try (Link link = database.open(streams)) {
      Shell.run(link, format, streams);
    }
  }
}
