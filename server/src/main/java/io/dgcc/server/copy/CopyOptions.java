package io.dgcc.server.copy;

import com.google.common.base.Ascii;
import io.dgcc.engine.result.ResultColumn;
import io.dgcc.server.dialect.PgStatement;
import io.dgcc.server.dialect.PgToken.Kind;
import io.dgcc.server.message.Replies;
import io.dgcc.server.syntax.Words;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** How the rows of a COPY are written, from either of the two syntaxes for that. */
public final class CopyOptions {
  static final String FORCE_QUOTE = "FORCE_QUOTE";
  static final String FORCE_NULL = "FORCE_NULL";
  static final String FORCE_NOT_NULL = "FORCE_NOT_NULL";
  static final String SIGNATURE = "PGCOPY\n\377\r\n\0";

  /** Stands for {@code *} in a list of columns. No column has this name. */
  private static final String EVERY = "";

  private static final Set<String> VALUED =
      Set.of("FORMAT", "DELIMITER", "NULL", "QUOTE", "ESCAPE", "ENCODING", "HEADER", "FREEZE");
  private static final Set<String> OF_CSV =
      Set.of("QUOTE", "ESCAPE", FORCE_QUOTE, FORCE_NULL, FORCE_NOT_NULL);

  final boolean binary;
  final boolean csv;
  final char delimiter;
  final String nullText;
  final char quote;
  final char escape;
  final boolean header;

  /** Whether a header that is read must name the columns. */
  final boolean matchesHeader;

  private final Map<String, List<String>> given = new HashMap<>();

  CopyOptions(Words in, boolean saidBinary, boolean fromClient) {
    if (saidBinary) {
      put("FORMAT", "binary");
    }
    in.take("WITH");
    if (in.is("(")) {
      in.list().forEach(this::readOption);
    }
    while (!in.atEnd()) {
      readOldOption(in);
    }
    String format = word("FORMAT", "TEXT", "CSV", "BINARY");
    binary = format.equals("BINARY");
    csv = format.equals("CSV");
    for (String name : given.keySet()) {
      if ((!csv && OF_CSV.contains(name))
          || (binary && Set.of("DELIMITER", "NULL", "HEADER").contains(name))) {
        throw DbException.unsupported("COPY's option " + name + " in the format " + format);
      } else if (name.startsWith("FORCE") && name.equals(FORCE_QUOTE) == fromClient) {
        throw DbException.unsupported("COPY's option " + name + " in this direction");
      }
    }
    delimiter = character("DELIMITER", csv ? ',' : '\t');
    quote = character("QUOTE", '"');
    escape = character("ESCAPE", quote);
    nullText = value("NULL", csv ? "" : "\\N");
    String heading = word("HEADER", "FALSE", "OFF", "0", "TRUE", "ON", "1", "MATCH");
    header = !Set.of("FALSE", "OFF", "0").contains(heading);
    matchesHeader = heading.equals("MATCH");
    if (!Ascii.equalsIgnoreCase(value("ENCODING", "UTF8").replace("-", ""), "UTF8")) {
      throw DbException.unsupported("COPY in another encoding than UTF8");
    }
    checkUnambiguous();
  }

  private void checkUnambiguous() {
    if (csv
        ? delimiter == quote
        : "\\.abcdefghijklmnopqrstuvwxyz0123456789".indexOf(delimiter) >= 0) {
      throw SqlState.INVALID_VALUE.error(
          "COPY's delimiter cannot be " + Literals.quote("" + delimiter));
    } else if (nullText
        .chars()
        .anyMatch(
            each -> each == delimiter || each == '\n' || each == '\r' || (csv && each == quote))) {
      throw SqlState.INVALID_VALUE.error(
          "COPY's text for NULL cannot hold the delimiter, the quote or a line's end");
    }
  }

  private void readOption(PgStatement option) {
    Words in = new Words(option, 0);
    String name = in.name();
    if (VALUED.contains(name)) {
      put(
          name,
          in.atEnd() && (name.equals("HEADER") || name.equals("FREEZE"))
              ? "TRUE"
              : in.next("a value").value());
    } else if (OF_CSV.contains(name)) {
      put(name, in.take("*") ? List.of(EVERY) : names(in));
    } else {
      throw SqlState.SYNTAX_ERROR.error("COPY has no option " + Literals.excerpt(name));
    }
    in.expectEnd();
  }

  private void readOldOption(Words in) {
    if (in.is("WHERE")) {
      throw DbException.unsupported("COPY with WHERE");
    } else if (in.take("FORCE")) {
      String name =
          in.take("QUOTE") ? FORCE_QUOTE : in.take("NOT", "NULL") ? FORCE_NOT_NULL : FORCE_NULL;
      if (name.equals(FORCE_NULL)) {
        in.expect("NULL");
      }
      put(name, in.take("*") ? List.of(EVERY) : bareNames(in));
    } else if (in.is("CSV") || in.is("BINARY")) {
      put("FORMAT", in.name());
    } else if (in.is("HEADER") || in.is("FREEZE")) {
      put(in.name(), "TRUE");
    } else if (in.is(Kind.WORD) && VALUED.stream().anyMatch(in::is)) {
      String name = in.name();
      in.take("AS");
      put(name, in.string());
    } else {
      throw in.expected("an option of COPY");
    }
  }

  /** Names in parentheses. */
  static List<String> names(Words in) {
    in.expect("(");
    List<String> names = bareNames(in);
    in.expect(")");
    return names;
  }

  private static List<String> bareNames(Words in) {
    List<String> names = new ArrayList<>();
    do {
      names.add(in.name());
    } while (in.take(","));
    if (new HashSet<>(names).size() < names.size()) {
      throw SqlState.DUPLICATE_COLUMN.error("COPY names a column twice");
    }
    return names;
  }

  private void put(String name, String value) {
    put(name, List.of(value));
  }

  private void put(String name, List<String> values) {
    if (given.put(name, values) != null) {
      throw SqlState.SYNTAX_ERROR.error("COPY's option " + name + " is given twice");
    }
  }

  private String value(String name, String usual) {
    return given.getOrDefault(name, List.of(usual)).get(0);
  }

  /** One of some words, of which the first is the default. */
  private String word(String name, String... choices) {
    String word = Ascii.toUpperCase(value(name, choices[0]));
    if (!List.of(choices).contains(word)) {
      throw SqlState.INVALID_VALUE.error(
          "COPY's option " + name + " must be one of " + String.join(", ", choices));
    }
    return word;
  }

  private char character(String name, char usual) {
    String text = value(name, String.valueOf(usual));
    if (text.length() != 1 || text.charAt(0) > Ascii.MAX) {
      throw DbException.unsupported("COPY's " + name + " as anything but one ASCII character");
    } else if (text.equals("\n") || text.equals("\r")) {
      throw SqlState.INVALID_VALUE.error("COPY's " + name + " cannot be a line's end");
    }
    return text.charAt(0);
  }

  /** For each column, whether an option lists it. */
  boolean[] lists(String option, List<ResultColumn> columns) {
    List<String> names = given.getOrDefault(option, List.of());
    Set<String> unknown = new HashSet<>(names);
    unknown.remove(EVERY);
    boolean[] listed = new boolean[columns.size()];
    for (int i = 0; i < listed.length; i++) {
      listed[i] = unknown.remove(columns.get(i).label()) || names.equals(List.of(EVERY));
    }
    if (!unknown.isEmpty()) {
      throw SqlState.COLUMN_NOT_FOUND.error(
          option + " names the column " + unknown.iterator().next() + ", which is not copied");
    }
    return listed;
  }

  /** Writes the message with which the server begins a COPY in either direction. */
  void announce(char type, int columns, Replies out) {
    out.begin(type).int8(binary ? 1 : 0).int16(columns);
    for (int i = 0; i < columns; i++) {
      out.int16(binary ? 1 : 0);
    }
    out.end();
  }
}
