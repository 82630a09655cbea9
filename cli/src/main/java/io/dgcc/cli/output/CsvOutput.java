package io.dgcc.cli.output;

import com.google.common.collect.ImmutableSet;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.engine.result.ResultColumn;
import java.io.IOException;
import java.io.Writer;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Writes rows so that an import gives the same rows. NULL is an empty field, and a text is quoted
 * wherever it could be taken for anything else: when it is empty, padded, or like a number or a
 * date.
 *
 * @param forSpreadsheet whether a text that would be run as a formula gets an apostrophe before it
 * @param guardsLastRow whether the last row is kept from passing for a row of totals
 */
public record CsvOutput(char delimiter, boolean forSpreadsheet, boolean guardsLastRow) {
  /** Stands for NULL in a row of nothing else, which would otherwise pass for an empty line. */
  public static final String NULL_MARK = "\\N";

  /** What an import takes for NULL in a column that is not text, in upper case. */
  public static final ImmutableSet<String> MISSING =
      ImmutableSet.of("", "NULL", "NA", "N/A", "#N/A");

  private static final Pattern TYPED =
      Pattern.compile("(?is)[-+\u2212.,(]?\\d.*|.*\\d{4}.*|true|false|nan|-?infinity|\\\\N|sep=.");

  /** Writes the header and the rows, and returns how many rows there were. */
  @CanIgnoreReturnValue
  public long write(List<ResultColumn> columns, Iterator<@Nullable Object[]> rows, Writer out)
      throws IOException {
    StringBuilder line = new StringBuilder();
    for (ResultColumn column : columns) {
      text(column.label(), line);
      line.append(delimiter);
    }
    end(line, out);
    long count = 0;
    for (; rows.hasNext(); count++) {
      @Nullable Object[] row = rows.next();
      for (int i = 0; i < columns.size(); i++) {
        Object value = row[i];
        if (value instanceof String text
            && guardsLastRow
            && !rows.hasNext()
            && TotalsLabel.starts(text)) {
          field(text, true, line);
        } else if (value instanceof String text) {
          text(text, line);
        } else if (value != null) {
          String text = ValueText.of(value, columns.get(i).type());
          field(text, text.isEmpty() || value instanceof byte[], line);
        }
        line.append(delimiter);
      }
      end(line.length() == columns.size() ? line.insert(0, NULL_MARK) : line, out);
    }
    return count;
  }

  private static void end(StringBuilder line, Writer out) throws IOException {
    line.setCharAt(line.length() - 1, '\n');
    out.append(line);
    line.setLength(0);
  }

  private void text(String text, StringBuilder line) {
    if (forSpreadsheet && isFormula(text)) {
      field("'" + text, true, line);
    } else {
      field(
          text,
          MISSING.contains(text.toUpperCase(Locale.ROOT))
              || isPadding(text.charAt(0))
              || isPadding(text.charAt(text.length() - 1))
              || TYPED.matcher(text).matches(),
          line);
    }
  }

  private static boolean isPadding(char c) {
    return Character.isWhitespace(c) || Character.isISOControl(c) || c == '\uFEFF';
  }

  private static boolean isFormula(String text) {
    String start = text.stripLeading();
    return text.startsWith("\t")
        || text.startsWith("\r")
        || (!start.isEmpty() && "=+-@＝＋－＠".indexOf(start.charAt(0)) >= 0);
  }

  private void field(String text, boolean quoteAnyway, StringBuilder line) {
    boolean quote = quoteAnyway;
    for (int i = 0; i < text.length() && !quote; i++) {
      char c = text.charAt(i);
      // Every usual delimiter is quoted, so that no reader has to wonder which one is in use.
      quote = c == delimiter || c == '"' || c == ',' || c == ';' || c == '|' || c < ' ';
    }
    if (quote) {
      line.append('"').append(text.replace("\"", "\"\"")).append('"');
    } else {
      line.append(text);
    }
  }
}
