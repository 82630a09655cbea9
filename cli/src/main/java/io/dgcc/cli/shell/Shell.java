package io.dgcc.cli.shell;

import com.google.common.collect.ImmutableList;
import io.dgcc.cli.output.Format;
import io.dgcc.cli.output.Streams;
import io.dgcc.cli.output.ValueText;
import io.dgcc.cli.session.Input;
import io.dgcc.cli.session.Link;
import io.dgcc.engine.result.Rows;
import io.dgcc.parser.ScriptSplitter;
import io.dgcc.session.script.ScriptFile;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;

/**
 * Carries out what is typed: SQL, or a command that starts with a dot. A failure does not end it.
 */
public final class Shell {
  static final ImmutableList<String> COMMANDS =
      ImmutableList.of(
          ".help",
          ".tables",
          ".procedures",
          ".describe",
          ".schema",
          ".explain",
          ".read",
          ".format",
          ".timer",
          ".quit",
          ".exit");

  private static final String HELP =
      """
      SQL runs when a line ends its statement with a semicolon. Tab completes, Ctrl-R searches the
      history, and Ctrl-C cancels a statement or clears the line.

      .tables                  List the tables and views
      .procedures              List the procedures and functions
      .describe NAME           Show a table's columns and keys, a view's columns, or a procedure
      .schema                  Show the SQL that creates everything
      .explain NAME            Show a procedure's pieces and conflict keys
      .read FILE               Run a script
      .format table|csv|json   Choose how results are printed
      .timer on|off            Show how long each statement takes
      .quit                    Leave, as Ctrl-D does
      """;

  private final Link link;
  private final Streams streams;
  private Format format;
  private boolean timer;
  private boolean done;
  private int failures;

  private Shell(Link link, Format format, Streams streams) {
    this.link = link;
    this.format = format;
    this.streams = streams;
    this.timer = streams.terminal();
  }

  /** Reads until the input ends. Without a terminal, it then fails if any statement did. */
  public static void run(Link link, Format format, Streams streams) throws IOException {
    Shell shell = new Shell(link, format, streams);
    if (streams.terminal()) {
      Prompt.run(link, streams, shell);
    } else {
      shell.readPiped();
    }
    link.warnOfRollback(streams::tell);
    if (shell.failures > 0 && !streams.terminal()) {
      throw SqlState.INVALID_VALUE.error(ValueText.count(shell.failures, "command") + " failed");
    }
  }

  private void readPiped() throws IOException {
    StringBuilder entry = new StringBuilder();
    try (PipedLines lines = new PipedLines(streams)) {
      for (String line; !isDone() && (line = lines.next()) != null; ) {
        entry.append(line).append('\n');
        if ((entry.length() == line.length() + 1 || line.contains(";"))
            && isComplete(entry.toString())) {
          accept(entry.toString());
          entry.setLength(0);
        }
      }
    }
    accept(entry.toString());
  }

  static boolean isComplete(String entry) {
    return isCommand(entry) || !ScriptSplitter.split(entry).unfinished();
  }

  private static boolean isCommand(String entry) {
    return entry.stripLeading().startsWith(".")
        || entry.strip().matches("(?i)(quit|exit|help|\\\\q);?");
  }

  boolean isDone() {
    return done || link.backend().isClosed();
  }

  void accept(String entry) throws IOException {
    link.resume();
    try {
      if (isCommand(entry)) {
        String[] words =
            entry.strip().replaceFirst("^\\.", "").replaceFirst(";$", "").split("\\s+", 2);
        command("." + words[0].toLowerCase(Locale.ROOT), words.length > 1 ? words[1] : "");
      } else {
        ScriptFile.ofText("input", entry).forEach(this::execute);
      }
    } catch (DbException e) {
      failures++;
      streams.out().flush();
      streams.tell(e);
    }
    streams.out().flush();
  }

  private void command(String name, String argument) throws IOException {

    switch (name) {
      case ".help" -> streams.out().write(HELP);
      case ".tables" -> descriptions().tables();
      case ".procedures" -> descriptions().routines();
      case ".describe" -> descriptions().describe(required(argument, ".describe NAME"));
      case ".schema" -> descriptions().schema();
      case ".explain" -> execute("EXPLAIN PROCEDURE " + required(argument, ".explain NAME"));
      case ".read" -> {
        String file = required(argument, ".read FILE");
        String option =
            "RUNSCRIPT FROM " + Literals.quote(file).replace("%", "%%") + " CHARSET '%s'";
        try (Input input =
            Input.of(file, null, option, InputStream.nullInputStream(), streams::tell)) {
          ScriptFile.of(input.text()).forEach(this::execute);
        }
      }
      case ".format" -> format = Format.valueOf(choice(argument, ".format", "table|csv|json"));
      case ".timer" -> timer = choice(argument, ".timer", "on|off").equals("ON");
      case ".quit", ".exit", ".\\q" -> done = true;
      default ->
          throw SqlState.SYNTAX_ERROR.error("There is no command " + name + "; .help lists them");
    }
  }

  private Descriptions descriptions() {
    return new Descriptions(link.outline(), format, streams.out());
  }

  private static String required(String argument, String usage) {
    if (argument.isEmpty()) {
      throw SqlState.SYNTAX_ERROR.error("Usage: " + usage);
    }
    return argument;
  }

  private static String choice(String argument, String command, String choices) {
    return required(argument.matches("(?i)" + choices) ? argument : "", command + " " + choices)
        .toUpperCase(Locale.ROOT);
  }

  private void execute(String sql) {
    long start = System.nanoTime();
    Link.Outcome outcome = link.execute(sql);
    double millis = (System.nanoTime() - start) / 1e6;
    try {
      for (Rows rows : outcome.results()) {
        format.print(rows, streams.out());
      }
      if (streams.terminal() && outcome.results().isEmpty()) {
        streams
            .out()
            .write(
                outcome.changedRows() < 0
                    ? "Done\n"
                    : ValueText.count(outcome.changedRows(), "row") + " changed\n");
      }
      streams.out().flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (timer) {
      streams.tell(String.format(Locale.ROOT, "Time: %.1f ms", millis));
    }
  }
}
