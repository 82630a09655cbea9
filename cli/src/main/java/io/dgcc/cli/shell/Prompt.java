package io.dgcc.cli.shell;

import io.dgcc.cli.output.Streams;
import io.dgcc.cli.session.Link;
import io.dgcc.session.Address;
import io.dgcc.session.Product;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.regex.Pattern;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.reader.impl.history.DefaultHistory;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** The shell on a terminal. A statement of many lines is edited, and remembered, as one entry. */
final class Prompt {
  private Prompt() {}

  static void run(Link link, Streams streams, Shell shell) throws IOException {
    try (Terminal terminal =
        TerminalBuilder.builder().system(true).dumb(true).graphemeCluster(false).build()) {
      terminal.handle(Terminal.Signal.INT, signal -> link.cancel());
      LineReader reader =
          LineReaderBuilder.builder()
              .appName("dgcc")
              .terminal(terminal)
              .parser(new Entries())
              .completer(new Completion(link))
              .history(new Secretive())
              .variable(LineReader.HISTORY_FILE, historyFile())
              .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P > ")
              .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
              .option(LineReader.Option.CASE_INSENSITIVE, true)
              .option(LineReader.Option.HISTORY_REDUCE_BLANKS, false)
              .option(LineReader.Option.INSERT_TAB, true)
              .build();
      String url = link.backend().url();
      streams.tell(
          "dgcc "
              + Product.VERSION.versionString
              + ", "
              + (url.startsWith(Address.PREFIX + "mem:")
                  ? "in memory"
                  : "on " + url.replace(Address.PREFIX + "file:", ""))
              + ". Type .help for help.");
      while (!shell.isDone()) {
        try {
          shell.accept(reader.readLine(link.backend().autoCommit() ? "dgcc> " : "dgcc*> "));
        } catch (UserInterruptException cleared) {
          // Ctrl-C drops what was being typed.
        } catch (EndOfFileException end) {
          return;
        }
      }
    }
  }

  /** A history that leaves out what may hold a password. */
  static final class Secretive extends DefaultHistory {
    private static final Pattern SECRET = Pattern.compile("(?i)\\bPASSWORD\\s*(?:[A-Z&]*'|\\$)");

    @Override
    public void add(Instant time, String line) {
      if (!SECRET.matcher(line).find()) {
        super.add(time, line);
      }
    }
  }

  private static Path historyFile() {
    String chosen = System.getenv("DGCC_HISTORY");
    return Address.path(chosen == null ? "~/.dgcc_history" : chosen);
  }

  /** Asks for another line while a statement is unfinished, and finds the word to complete. */
  private static final class Entries extends DefaultParser {
    Entries() {
      setEscapeChars(null);
      setQuoteChars(new char[0]);
    }

    @Override
    public ParsedLine parse(String line, int cursor, ParseContext context) {
      if (context == ParseContext.ACCEPT_LINE && !Shell.isComplete(line)) {
        throw new EOFError(-1, -1, "The statement is unfinished");
      }
      return super.parse(line, cursor, context);
    }

    @Override
    public boolean isDelimiterChar(CharSequence text, int place) {
      return super.isDelimiterChar(text, place) || "(),;=<>+*".indexOf(text.charAt(place)) >= 0;
    }
  }
}
