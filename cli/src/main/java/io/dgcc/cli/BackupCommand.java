package io.dgcc.cli;

import io.dgcc.cli.output.Streams;
import io.dgcc.cli.output.ValueText;
import io.dgcc.cli.session.Link;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "backup",
    description = "Copies the database to a new directory, which opens as a database.")
final class BackupCommand extends Subcommand {
  @Parameters(
      paramLabel = "TARGET",
      description =
          "A directory that is missing or empty. For a server, it is on the server's machine.")
  private String target = "";

  @Override
  void run(Streams streams) throws IOException {
    if (!database.isRemote() && !database.isInFiles()) {
      throw SqlState.DATABASE_NOT_DURABLE.error("Name the database to back up with --db DIR");
    }
    try (Link link = database.openExisting(streams)) {
      link.execute(link.backend().prepare("BACKUP TO ?"), new Object[] {target});
      streams
          .out()
          .write(
              "Backed up to "
                  + ValueText.printable(target)
                  + (database.isRemote() ? " on the server\n" : "\n"));
    }
  }
}
