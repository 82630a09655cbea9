package io.dgcc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dgcc.cli.output.Streams;
import io.dgcc.cli.output.TerminalWriter;
import io.dgcc.session.Product;
import io.dgcc.storage.error.DbException;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Arrays;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** Reads the command line, and turns a failure into a message and an exit status. */
@Command(
    name = "dgcc",
    description = "An embedded SQL database that orders conflicts before it runs anything.",
    synopsisSubcommandLabel = "COMMAND",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    versionProvider = Main.Version.class,
    subcommands = {
      RunCommand.class,
      ShellCommand.class,
      ServeCommand.class,
      ClusterCommand.class,
      KeygenCommand.class,
      ImportCommand.class,
      ExportCommand.class,
      DumpCommand.class,
      BackupCommand.class,
      CheckCommand.class,
      ExplainCommand.class,
      BenchCommand.class
    })
public final class Main {
  private static final int FAILED = 1;
  private static final int MISUSED = 2;
  private static final String OUT_OF_MEMORY =
      "Out of memory; give the JVM more, as with JAVA_OPTS=-Xmx8g";

  final Streams streams;

  private Main(Streams streams) {
    this.streams = streams;
  }

  public static void main(String[] arguments) {
    Writer out =
        new BufferedWriter(
            new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8), 1 << 16);
    boolean terminal = Streams.onTerminal();
    System.exit(
        run(
            new Streams(
                System.in,
                terminal ? new TerminalWriter(out) : out,
                new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true),
                terminal),
            arguments));
  }

  /** Runs one command, and returns its exit status. */
  public static int run(Streams streams, String... arguments) {
    if (Arrays.stream(arguments).anyMatch(argument -> argument.contains("\uFFFD"))) {
      streams.tell(
          "An argument has characters that this locale cannot read; set LC_ALL=C.UTF-8, or put the SQL in a file");
      return MISUSED;
    }
    CommandLine line =
        new CommandLine(new Main(streams))
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false)
            .setAllowOptionsAsOptionParameters(true)
            .setOut(new PrintWriter(streams.out(), true))
            .setErr(streams.err())
            .setParameterExceptionHandler((failure, all) -> misused(failure, streams))
            .setExecutionExceptionHandler((failure, command, parsed) -> failed(failure, streams));
    Objects.requireNonNull(line.getSubcommands().get("bench"))
        .setUnmatchedOptionsArePositionalParams(true);
    try {
      return line.execute(arguments);
    } catch (OutOfMemoryError e) {
      streams.tell(OUT_OF_MEMORY);
      return FAILED;
    }
  }

  private static int misused(CommandLine.ParameterException failure, Streams streams) {
    CommandLine command = failure.getCommandLine();
    if (command.getParent() == null
        && !(failure instanceof CommandLine.UnmatchedArgumentException)) {
      command.usage(streams.err());
    } else {
      streams.tell(String.valueOf(failure.getMessage()));
      CommandLine.UnmatchedArgumentException.printSuggestions(failure, streams.err());
      streams.tell("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return MISUSED;
  }

  private static int failed(Exception thrown, Streams streams) {
    Throwable failure =
        thrown instanceof UncheckedIOException || thrown instanceof CommandLine.ExecutionException
            ? Objects.requireNonNullElse(thrown.getCause(), thrown)
            : thrown;
    if (failure instanceof DbException known) {
      streams.tell(known);
    } else if (!(failure instanceof IOException)) {
      streams.tell(
          failure instanceof OutOfMemoryError ? OUT_OF_MEMORY : "Internal error: " + failure);
    } else if (!"Broken pipe".equals(failure.getMessage())) {
      streams.tell("Cannot read the input or write the output: " + failure.getMessage());
    }
    return FAILED;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"dgcc " + Product.VERSION.versionString};
    }
  }
}
