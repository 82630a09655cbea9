package io.dgcc.parser;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Splits a script at its semicolons, other than those in quotes, comments and the bodies of
 * routines. It accepts any text, and leaves errors to the parser.
 */
public final class ScriptSplitter {
  /**
   * One statement, without the comments before it or its semicolon.
   *
   * @param line counts from 1, as does {@code column}
   * @param offset where the text starts in the script
   * @param terminated whether a semicolon ends it
   */
  public record Part(String text, int line, int column, int offset, boolean terminated) {}

  /** The statements of a script; empty ones are left out. */
  public record Script(List<Part> statements) {
    /** Whether the text ends in a statement, quote or comment that more text could go on with. */
    public boolean unfinished() {
      return !statements.isEmpty() && !statements.get(statements.size() - 1).terminated();
    }
  }

  private ScriptSplitter() {}

  public static Script split(String script) {
    List<Part> parts = new ArrayList<>();
    SqlScanner scanner = new SqlScanner(script);
    LineCounter lines = new LineCounter(script);
    while (scanner.advance()) {
      if (scanner.is(";")) {
        continue;
      }
      int start = scanner.start();
      int end;
      BodyTracker body = new BodyTracker();
      do {
        body.see(scanner);
        end = scanner.end();
      } while (scanner.advance() && (!scanner.is(";") || body.isOpen()));
      lines.moveTo(start);
      parts.add(
          new Part(
              script.substring(start, end), lines.line(), lines.column(), start, scanner.is(";")));
    }
    return new Script(Collections.unmodifiableList(parts));
  }
}
