package io.dgcc.server.copy;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dgcc.engine.result.ResultColumn;
import io.dgcc.server.message.Fields;
import io.dgcc.server.message.PgState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a COPY in text or CSV. A field only shrinks as its escapes are undone, so that is
 * done in place.
 */
final class TextRecords extends Records {
  private final CopyOptions options;
  private final byte[] nullText;
  private final boolean[] neverNull;
  private final boolean[] nullIfQuoted;

  // How far the search for the line's end has come, and what it has passed.
  private int scanned;
  private boolean inQuotes;
  private boolean escaped;
  private boolean afterReturn;

  // Where a field is read and written.
  private int from;
  private int to;

  TextRecords(int mostBytes, CopyOptions options, List<ResultColumn> columns) {
    super(mostBytes);
    this.options = options;
    nullText = options.nullText.getBytes(UTF_8);
    neverNull = options.lists(CopyOptions.FORCE_NOT_NULL, columns);
    nullIfQuoted = options.lists(CopyOptions.FORCE_NULL, columns);
  }

  @Override
  @Nullable List<@Nullable Fields> next(boolean last) {
    if (afterReturn && start < end) {
      afterReturn = false;
      start += bytes[start] == '\n' ? 1 : 0;
    }
    if (ended || start == end || !(findLineEnd() || last)) {
      return null;
    } else if (inQuotes) {
      throw PgState.BAD_COPY_DATA.error("The data ends within quotes");
    }
    int lineEnd = start + scanned;
    ended = scanned == 2 && bytes[start] == '\\' && bytes[start + 1] == '.';
    afterReturn = lineEnd < end && bytes[lineEnd] == '\r';
    from = start;
    start = Math.min(end, lineEnd + 1);
    scanned = 0;
    return ended ? null : fields(lineEnd);
  }

  private boolean findLineEnd() {
    for (; start + scanned < end; scanned++) {
      byte each = bytes[start + scanned];
      if (escaped) {
        escaped = false;
      } else if (options.csv && each == options.quote) {
        inQuotes = !inQuotes;
      } else if (options.csv ? inQuotes && each == options.escape : each == '\\') {
        escaped = true;
      } else if (!inQuotes && (each == '\n' || each == '\r')) {
        return true;
      }
    }
    return false;
  }

  /** It stops at one field too many, so that a line of delimiters takes no memory. */
  private List<@Nullable Fields> fields(int lineEnd) {
    List<@Nullable Fields> row = new ArrayList<>(neverNull.length);
    for (; from <= lineEnd && row.size() < neverNull.length; from++) {
      int first = from;
      boolean isNull = isNullText(lineEnd) && !neverNull[row.size()];
      to = first;
      if (options.csv) {
        readCsv(lineEnd);
      } else {
        readText(lineEnd);
      }
      isNull |=
          nullIfQuoted[row.size()]
              && to < from
              && Arrays.equals(bytes, first, to, nullText, 0, nullText.length);
      row.add(isNull ? null : new Fields(bytes, first, to));
    }
    if (from <= lineEnd) {
      row.add(null);
    }
    return row;
  }

  private boolean isNullText(int lineEnd) {
    int after = from + nullText.length;
    return (after == lineEnd || (after < lineEnd && bytes[after] == options.delimiter))
        && Arrays.equals(bytes, from, after, nullText, 0, nullText.length);
  }

  private void readCsv(int lineEnd) {
    boolean quoted = false;
    while (from < lineEnd && (quoted || bytes[from] != options.delimiter)) {
      byte each = bytes[from++];
      if (quoted
          && each == options.escape
          && from < lineEnd
          && (bytes[from] == options.quote || bytes[from] == options.escape)) {
        bytes[to++] = bytes[from++];
      } else if (each == options.quote) {
        quoted = !quoted;
      } else {
        bytes[to++] = each;
      }
    }
  }

  private void readText(int lineEnd) {
    while (from < lineEnd && bytes[from] != options.delimiter) {
      byte each = bytes[from++];
      if (each != '\\') {
        bytes[to++] = each;
      } else if (from < lineEnd) {
        bytes[to++] = (byte) readEscape(lineEnd);
      }
    }
  }

  private int readEscape(int lineEnd) {
    if (isDigit(from, 8, lineEnd)) {
      return readNumber(8, 3, lineEnd);
    } else if (bytes[from] == 'x' && isDigit(from + 1, 16, lineEnd)) {
      from++;
      return readNumber(16, 2, lineEnd);
    }
    byte each = bytes[from++];
    int control = CopyOut.CONTROL_LETTERS.indexOf(each);
    return control >= 0 ? CopyOut.CONTROLS.charAt(control) : each;
  }

  private boolean isDigit(int at, int radix, int lineEnd) {
    return at < lineEnd && bytes[at] >= 0 && Character.digit(bytes[at], radix) >= 0;
  }

  private int readNumber(int radix, int mostDigits, int lineEnd) {
    int value = 0;
    for (int i = 0; i < mostDigits && isDigit(from, radix, lineEnd); i++) {
      value = value * radix + Character.digit(bytes[from++], radix);
    }
    return value;
  }
}
