package io.dgcc.cli;

import com.google.common.io.Closer;
import io.dgcc.cli.output.Format;
import io.dgcc.cli.output.Streams;
import io.dgcc.cli.session.Input;
import io.dgcc.cli.session.Link;
import io.dgcc.engine.result.Rows;
import io.dgcc.session.script.ScriptFile;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "run",
    description = "Runs SQL and prints the results. It stops at the first failure.")
final class RunCommand extends Subcommand {
  @Parameters(
      paramLabel = "FILE",
      description =
          "Scripts; - is standard input, which is also read if there is no FILE and no -c.")
  private List<String> files = new ArrayList<>();

  @Option(
      names = {"-c", "--command"},
      paramLabel = "SQL",
      description = "Statements to run, after the files.")
  private List<String> commands = new ArrayList<>();

  @Option(
      names = "--format",
      paramLabel = "table|csv|json",
      description = "How results are printed. The default is table.")
  private Format format = Format.TABLE;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The files' encoding, if it is not UTF-8, UTF-16 or Windows-1252.")
  private @Nullable String encoding;

  private boolean printed;

  @Override
  void run(Streams streams) throws IOException {
    if (files.isEmpty() && commands.isEmpty()) {
      if (streams.terminal()) {
        throw SqlState.INVALID_VALUE.error(
            "Nothing to run: name a FILE, give -c SQL, or use 'dgcc shell'");
      }
      files.add(Input.STANDARD);
    }
    try (Closer inputs = Closer.create()) {
      // A file that cannot be read is found out before anything has run.
      List<ScriptFile> scripts = new ArrayList<>();
      for (String file : files) {
        scripts.add(ScriptFile.of(inputs.register(Input.of(file, encoding, streams)).text()));
      }
      commands.forEach(sql -> scripts.add(ScriptFile.ofText("-c", sql)));
      try (Link link = database.open(streams)) {
        scripts.forEach(
            script -> script.forEach(sql -> print(link.execute(sql).results(), streams)));
        link.warnOfRollback(streams::tell);
      }
    }
  }

  private void print(List<Rows> results, Streams streams) {
    try {
      for (Rows rows : results) {
        streams.out().write(printed && format != Format.JSON ? "\n" : "");
        format.print(rows, streams.out());
        streams.out().flush();
        printed = true;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
