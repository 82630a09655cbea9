package io.dgcc.cli.output;

import java.io.IOException;
import java.io.Writer;

/** Shows control characters as escapes, in formats that must pass them to a file or a pipe. */
public final class TerminalWriter extends Writer {
  private final Writer terminal;

  public TerminalWriter(Writer terminal) {
    this.terminal = terminal;
  }

  @Override
  public void write(char[] text, int offset, int length) throws IOException {
    terminal.write(ValueText.printable(new String(text, offset, length)));
  }

  @Override
  public void flush() throws IOException {
    terminal.flush();
  }

  @Override
  public void close() throws IOException {
    terminal.close();
  }
}
