package io.dgcc.cli;

import io.dgcc.cli.output.Streams;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.ParentCommand;

/** A subcommand that works on a database. */
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
abstract class Subcommand implements Callable<Integer> {
  @ParentCommand private Main main;
  @Mixin DatabaseOptions database;

  abstract void run(Streams streams) throws IOException;

  @Override
  public final Integer call() throws IOException {
    try {
      run(main.streams);
    } finally {
      main.streams.out().flush();
    }
    return 0;
  }
}
