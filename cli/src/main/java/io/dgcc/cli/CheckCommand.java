package io.dgcc.cli;

import static io.dgcc.cli.output.ValueText.count;

import io.dgcc.cli.output.Streams;
import io.dgcc.cli.output.ValueText;
import io.dgcc.cli.session.Link;
import io.dgcc.engine.journal.Boundary;
import io.dgcc.recovery.Verification;
import io.dgcc.recovery.disk.Disk;
import io.dgcc.session.Address;
import io.dgcc.storage.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Collection;
import picocli.CommandLine.Command;

@Command(
    name = "check",
    description = "Verifies the files of a database, and that its indexes agree with its rows.")
final class CheckCommand extends Subcommand {
  @Override
  void run(Streams streams) throws IOException {
    Address address = database.address();
    if (address.durable() && Files.isDirectory(Address.path(address.name()))) {
      // This comes first, since it changes nothing, and opening does.
      Verification files = Verification.of(Disk.local(), Address.path(address.name()));
      streams
          .out()
          .write(
              "Files: %s in the checkpoint, %s in the log\n"
                  .formatted(
                      count(files.checkpointRows(), "row"), count(files.logRecords(), "record")));
    }
    try (Link link = database.openExisting(streams)) {
      for (Table table : link.client().database().engine().pause(CheckCommand::verifiedTables)) {
        streams
            .out()
            .write(
                ValueText.printable(
                    "Table " + table.spec().name() + ": " + count(table.rowCount(), "row") + "\n"));
      }
    }
    streams.out().write("ok\n");
  }

  private static Collection<Table> verifiedTables(Boundary boundary) {
    Collection<Table> tables = boundary.catalog().tables().values();
    tables.forEach(Table::verify);
    return tables;
  }
}
