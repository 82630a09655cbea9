package io.dgcc.cli.output;

import io.dgcc.session.Address;
import io.dgcc.session.script.OutputFile;
import io.dgcc.storage.error.DbException;
import java.io.Console;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;

/**
 * Where a command reads and writes: results go to {@code out}, and all else to {@code err}.
 *
 * @param terminal whether a person is at both ends
 */
public record Streams(InputStream in, Writer out, PrintWriter err, boolean terminal) {
  /** Whether this process's input and output are a terminal. */
  @SuppressWarnings("SystemConsoleNull") // It is null on Java 17.
  public static boolean onTerminal() {
    Console console = System.console();
    try {
      // Java 22 to 24 have a console in any case, and a method that tells.
      return console != null
          && (Runtime.version().feature() < 22
              || (Boolean) Console.class.getMethod("isTerminal").invoke(console));
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  /** Says something that is not a result. */
  public void tell(String message) {
    err.println(ValueText.printable(message));
    err.flush();
  }

  public void tell(DbException failure) {
    String message = String.valueOf(failure.getMessage());
    int end = message.contains("\n") ? message.indexOf('\n') : message.length();
    tell(message.substring(0, end) + " [" + failure.sqlState() + "]" + message.substring(end));
  }

  /** Writes to the named file, whole or not at all, or to {@code out} if the name is {@code -}. */
  public void write(String file, OutputFile.Content content) throws IOException {
    if (file.equals("-")) {
      content.writeTo(out);
    } else {
      OutputFile.write(Address.path(file), StandardCharsets.UTF_8, content);
    }
  }
}
