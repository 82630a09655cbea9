package io.dgcc.cli;

import static io.dgcc.cli.output.ValueText.count;
import static java.util.Objects.requireNonNull;

import io.dgcc.cli.output.Streams;
import io.dgcc.cli.output.ValueText;
import io.dgcc.cli.session.Link;
import io.dgcc.recovery.Verification;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.session.Address;
import java.io.IOException;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;

@Command(
    name = "check",
    description = "Verifies the files of a database, and that its indexes agree with its rows.")
final class CheckCommand extends Subcommand {
  @Override
  void run(Streams streams) throws IOException {
    if (database.isInFiles() && Files.isDirectory(Address.path(database.address().name()))) {
      // This comes first, since it changes nothing, and opening does.
      Verification files = Verification.of(Disk.local(), Address.path(database.address().name()));
      streams
          .out()
          .write(
              "Files: %s in the checkpoint, %s in the log\n"
                  .formatted(
                      count(files.checkpointRows(), "row"), count(files.logRecords(), "record")));
    }
    try (Link link = database.openExisting(streams)) {
      if (database.isRemote()) {
        streams.tell("The server's files are not checked; check a backup for that.");
      }
      for (@Nullable Object[] table : link.backend().tools().verify().rows()) {
        streams
            .out()
            .write(
                ValueText.printable(
                    "Table "
                        + table[0]
                        + ": "
                        + count((Long) requireNonNull(table[1]), "row")
                        + "\n"));
      }
    }
    streams.out().write("ok\n");
  }
}
