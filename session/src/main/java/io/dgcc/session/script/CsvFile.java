package io.dgcc.session.script;

import com.google.common.base.Splitter;
import com.google.common.io.CharStreams;
import io.dgcc.parser.ParseLimits;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The records of a file, as H2's {@code CSVREAD} reads them: space around a field is dropped, and a
 * bare empty field is null.
 */
public final class CsvFile {
  private static final int END = -1;

  private final String name;
  private final @Nullable String columns;
  private final CsvOptions options;
  private final String text;
  private int at;

  /**
   * The arguments are the file, its columns' names if its first line lacks them, and the options.
   */
  public CsvFile(
      List<@Nullable String> arguments, Function<String, Path> paths, Consumer<String> notes) {
    String given = arguments.get(0);
    if (given == null) {
      throw SqlState.PARAMETER_NOT_SET.error("CSVREAD needs the name of a file");
    } else if (given.matches("(?is)(https?|ftp|jar|zip):.*")) {
      throw DbException.unsupported("CSVREAD of a URL");
    }
    name = given.replaceFirst("^file:", "");
    columns = arguments.size() > 1 ? arguments.get(1) : null;
    options = new CsvOptions(arguments.subList(Math.min(2, arguments.size()), arguments.size()));
    TextFile file = ScriptFile.text(name, options.charset, "'charset=%s'", paths, notes);
    if (file.length() > ParseLimits.STATEMENT_LENGTH) {
      throw tooLarge();
    }
    try (Reader reader = file.open()) {
      text = CharStreams.toString(reader);
    } catch (IOException e) {
      throw TextFile.failure("read", name, e);
    }
  }

  public DbException tooLarge() {
    return SqlState.LIMIT_EXCEEDED.error(
        name
            + " is too large for CSVREAD, whose rows must fit in "
            + ParseLimits.STATEMENT_LENGTH
            + " characters; use dgcc import");
  }

  /** The columns' names. It is asked once, before the records. */
  public List<@Nullable String> header() {
    List<@Nullable String> header =
        columns == null
            ? next()
            : new ArrayList<>(
                Splitter.on((char) options.separator).trimResults().splitToList(columns));
    if (header == null) {
      throw SqlState.IO_FAILED.error(name + " is empty, so CSVREAD cannot name its columns");
    }
    return header;
  }

  /** Whether a name that needs no quotes is read as if it had none. */
  public boolean foldsNames() {
    return columns == null && !options.keepsCase;
  }

  /** The next record, or null at the end. A line that holds nothing but one bare null is none. */
  public @Nullable List<@Nullable String> next() {
    for (; peek() != END; at++) {
      int start = at;
      skipSpace();
      if (!atLineEnd()) {
        boolean quoted = peek() == options.quote;
        at = start;
        List<@Nullable String> fields = line();
        if (quoted || fields.size() > 1 || fields.get(0) != null) {
          return fields;
        }
      }
    }
    return null;
  }

  private List<@Nullable String> line() {
    List<@Nullable String> fields = new ArrayList<>();
    while (true) {
      fields.add(field());
      if (atLineEnd()) {
        return fields;
      } else if (peek() == options.separator) {
        at++;
      }
    }
  }

  private @Nullable String field() {
    int start = at;
    skipSpace();
    if (peek() == options.comment) {
      while (!atLineEnd()) {
        at++;
      }
      return null;
    } else if (peek() == options.quote) {
      String value = quoted();
      skipSpace();
      return options.quotedNulls && value.equals(options.nullText) ? null : value;
    }
    while (!atLineEnd() && peek() != options.separator) {
      at++;
    }
    String written = text.substring(start, at);
    String value = options.keepsSpace ? written : written.trim();
    return value.isEmpty() || value.equals(options.nullText) ? null : value;
  }

  private String quoted() {
    int start = at++;
    StringBuilder value = new StringBuilder();
    while (peek() != END) {
      char next = text.charAt(at++);
      if (next == options.quote && peek() != options.quote) {
        return value.toString();
      }
      boolean escapes = (next == options.quote || next == options.escape) && peek() != END;
      value.append(escapes ? text.charAt(at++) : next);
    }
    throw SqlState.IO_FAILED.error(
        name + ":" + text.substring(0, start + 1).lines().count() + ": A quote is never closed");
  }

  private void skipSpace() {
    while (!atLineEnd() && peek() <= ' ' && peek() != options.separator) {
      at++;
    }
  }

  private boolean atLineEnd() {
    return peek() == END || peek() == '\n' || peek() == '\r';
  }

  private int peek() {
    return at < text.length() ? text.charAt(at) : END;
  }
}
