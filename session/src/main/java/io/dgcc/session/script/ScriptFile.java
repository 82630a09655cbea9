package io.dgcc.session.script;

import com.google.common.io.ByteSource;
import com.google.common.io.MoreFiles;
import com.google.common.io.Resources;
import io.dgcc.parser.ParseLimits;
import io.dgcc.parser.ScriptSplitter;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A script, which is read a stretch at a time, so that it may be larger than memory. */
public final class ScriptFile {
  private static final String CLASSPATH = "classpath:";
  private static final int STRETCH_CHARS = 1 << 18;

  /** A line that may hold a password is not shown. */
  private static final Pattern SECRET =
      Pattern.compile(
          "(?i)\\b(PASSWORD|VERIFIER)\\b\\s*(['$]|E'|U&|$)|^\\s*'[^']*'\\s*(ADMIN\\s*)?;|(CREATE|ALTER)\\s+(USER|ROLE)\\b");

  private static final int SHOWN_CHARS = 160;

  private final String name;
  private final Opener opener;
  private final boolean dropReturns;

  private interface Opener {
    Reader open() throws IOException;
  }

  private ScriptFile(String name, Opener opener, boolean dropReturns) {
    this.name = name;
    this.opener = opener;
    this.dropReturns = dropReturns;
  }

  /** A script that is given as text, under the name that failures call it. */
  public static ScriptFile ofText(String name, String text) {
    return new ScriptFile(name, () -> new StringReader(text), false);
  }

  public static ScriptFile of(TextFile file) {
    return new ScriptFile(file.name(), file::open, file.endsLinesWithReturns());
  }

  /**
   * The file of a {@code RUNSCRIPT}, or the resource if the name starts with {@code classpath:}.
   */
  public static ScriptFile named(
      String name, @Nullable String charset, Function<String, Path> paths, Consumer<String> notes) {
    return of(text(name, charset, "CHARSET '%s'", paths, notes));
  }

  static TextFile text(
      String name,
      @Nullable String charset,
      String option,
      Function<String, Path> paths,
      Consumer<String> notes) {
    ByteSource bytes =
        name.startsWith(CLASSPATH) ? resource(name) : MoreFiles.asByteSource(paths.apply(name));
    return TextFile.of(name, bytes, charset, option, notes);
  }

  private static ByteSource resource(String name) {
    ClassLoader context = Thread.currentThread().getContextClassLoader();
    URL url =
        (context == null ? ScriptFile.class.getClassLoader() : context)
            .getResource(name.substring(CLASSPATH.length()).replaceFirst("^/", ""));
    if (url == null) {
      throw SqlState.IO_FAILED.error("Cannot read " + name + ": it is not on the class path");
    }
    return Resources.asByteSource(url);
  }

  /**
   * Hands over each statement, until one fails. The failure then says where in the script it lies.
   */
  public void forEach(Consumer<String> action) {
    try (Reader reader = opener.open()) {
      String rest = "";
      long firstLine = 1;
      int firstColumn = 1;
      for (boolean end = false; !end; ) {
        StringBuilder more = new StringBuilder();
        end = !read(reader, Math.max(STRETCH_CHARS, rest.length()), more);
        String text =
            rest + (dropReturns ? more.toString().replace("\r\n", "\n").replace('\r', '\n') : more);
        List<ScriptSplitter.Part> parts = ScriptSplitter.split(text).statements();
        // The last statement may go on in the next stretch.
        int whole = end ? parts.size() : parts.size() - 1;
        Place start = new Place(firstLine, firstColumn);
        for (int i = 0; i < whole; i++) {
          run(parts.get(i), start, action);
        }
        rest = text;
        if (!end && whole > 0) {
          ScriptSplitter.Part next = parts.get(whole);
          Place place = start.plus(next.line(), next.column());
          rest = text.substring(next.offset());
          firstLine = place.line();
          firstColumn = place.column();
        } else if (text.length() > ParseLimits.STATEMENT_LENGTH + STRETCH_CHARS) {
          throw SqlState.LIMIT_EXCEEDED.error(
              name
                  + ":"
                  + firstLine
                  + ": A statement has more than "
                  + ParseLimits.STATEMENT_LENGTH
                  + " characters; a quote may be left open");
        }
      }
    } catch (IOException e) {
      throw TextFile.failure("read", name, e);
    }
  }

  /** Reads at least so many characters, never half of a line end. Returns false at the end. */
  private static boolean read(Reader reader, int least, StringBuilder text) throws IOException {
    char[] buffer = new char[8_192];
    while (text.length() < least || text.charAt(text.length() - 1) == '\r') {
      int count = reader.read(buffer, 0, text.length() < least ? buffer.length : 1);
      if (count < 0) {
        return false;
      }
      text.append(buffer, 0, count);
    }
    return true;
  }

  private record Place(long line, int column) {
    /** The place in the script of a place in the text that starts here. */
    Place plus(int innerLine, int innerColumn) {
      return new Place(
          line + innerLine - 1, innerLine == 1 ? column + innerColumn - 1 : innerColumn);
    }
  }

  private void run(ScriptSplitter.Part part, Place start, Consumer<String> action)
      throws IOException {
    try {
      action.accept(part.text());
    } catch (DbException e) {
      Place place = start.plus(part.line(), part.column());
      if (e.line() > 0) {
        place = place.plus(e.line(), Math.max(1, e.column()));
      }
      String message = name + ":" + place.line() + ":" + place.column() + ": " + withoutPlace(e);
      throw new DbException(e.sqlState(), message + excerpt(place), e.getCause());
    }
  }

  private static String withoutPlace(DbException failure) {
    String message = String.valueOf(failure.getMessage());
    String place = " at line " + failure.line() + ", column " + failure.column();
    // An earlier match is part of the user's text.
    int at = message.lastIndexOf(place);
    return at < 0 ? message : message.substring(0, at) + message.substring(at + place.length());
  }

  /** The line at fault, or the part of a long one around the place, with a mark under the place. */
  private String excerpt(Place place) throws IOException {
    try (BufferedReader reader = new BufferedReader(opener.open())) {
      String line = "";
      for (long number = 0; number < place.line() && line != null; number++) {
        line = reader.readLine();
      }
      if (line == null || SECRET.matcher(line).find()) {
        return "";
      }
      int at = Math.min(place.column() - 1, line.length());
      int from = line.length() <= SHOWN_CHARS ? 0 : Math.max(0, at - SHOWN_CHARS / 2);
      int to = Math.min(line.length(), from + SHOWN_CHARS);
      String before = (from > 0 ? "..." : "") + line.substring(from, at);
      return "\n  "
          + before
          + line.substring(at, to)
          + (to < line.length() ? "..." : "")
          + "\n  "
          + before.replaceAll("[^\t]", " ")
          + "^";
    }
  }
}
