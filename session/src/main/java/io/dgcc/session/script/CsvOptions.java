package io.dgcc.session.script;

import com.google.common.base.Ascii;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options of {@code CSVREAD}. A character that is {@link #NONE} is switched off. */
final class CsvOptions {
  static final int NONE = -2;
  private static final List<String> IN_ORDER =
      List.of("charset", "fieldSeparator", "fieldDelimiter", "escape", "null");

  @Nullable String charset;
  int separator = ',';
  int quote = '"';
  int escape = '"';
  int comment = NONE;
  String nullText = "";
  boolean quotedNulls;
  boolean keepsSpace;
  boolean keepsCase;

  /** They are one string of {@code name=value} pairs, or values in a fixed order. */
  CsvOptions(List<@Nullable String> arguments) {
    if (arguments.size() > IN_ORDER.size()) {
      throw SqlState.WRONG_PARAMETER_COUNT.error(
          "CSVREAD takes at most " + (2 + IN_ORDER.size()) + " arguments");
    }
    for (int i = 0; i < arguments.size(); i++) {
      String argument = arguments.get(i);
      if (i == 0 && argument != null && argument.contains("=")) {
        for (String pair : pairs(argument)) {
          int equals = pair.indexOf('=');
          set(
              equals < 0 ? pair : pair.substring(0, equals),
              equals < 0 ? "" : pair.substring(equals + 1));
        }
      } else if (argument != null) {
        set(IN_ORDER.get(i), argument);
      }
    }
  }

  /** Splits at the spaces that no backslash escapes. */
  private static List<String> pairs(String text) {
    List<String> pairs = new ArrayList<>();
    StringBuilder pair = new StringBuilder();
    for (int i = 0; i <= text.length(); i++) {
      if (i < text.length() && text.charAt(i) != ' ') {
        pair.append(text.charAt(text.charAt(i) == '\\' && i + 1 < text.length() ? ++i : i));
      } else if (!pair.isEmpty()) {
        pairs.add(pair.toString());
        pair.setLength(0);
      }
    }
    return pairs;
  }

  private void set(String name, String value) {
    int character = value.isEmpty() ? NONE : value.charAt(0);
    boolean on = Ascii.toLowerCase(value).matches("true|t|yes|y|1");
    switch (Ascii.toLowerCase(name)) {
      case "charset", "characterset" -> charset = value;
      case "fieldseparator", "fieldsep" -> separator = character;
      case "fielddelimiter", "fielddelim" -> quote = character;
      case "escape", "esc", "escapecharacter" -> escape = character;
      case "linecomment", "linecommentcharacter" -> comment = character;
      case "null", "nullstring" -> nullText = value;
      case "quotednulls" -> quotedNulls = on;
      case "preservewhitespace" -> keepsSpace = on;
      case "casesensitivecolumnnames" -> keepsCase = on;
      case "lineseparator", "linesep", "writecolumnheader" -> {
        // These are for writing.
      }
      default -> throw DbException.unsupported("The option " + name + " of CSVREAD");
    }
  }
}
