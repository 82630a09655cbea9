package io.dgcc.cli.csv;

import io.dgcc.session.script.TextFile;
import io.dgcc.storage.error.DbException;
import java.io.IOException;
import java.text.Normalizer;
import java.util.Locale;

/**
 * How a file is laid out.
 *
 * @param first the header or, if there is none, the first row
 * @param titled whether there is text above it that the user did not speak of
 * @param end the first line that is not read
 */
record Layout(
    TextFile file, char delimiter, Line first, boolean hasHeader, boolean titled, long end) {
  Layout(TextFile file, char delimiter, Line first, boolean hasHeader, boolean titled) {
    this(file, delimiter, first, hasHeader, titled, Long.MAX_VALUE);
  }

  /** The same, without this row and those below it. */
  Layout endingAt(Line row) {
    return new Layout(file, delimiter, first, hasHeader, titled, row.number);
  }

  /** Reads the rows of data. */
  Lines rows() throws IOException {
    Lines lines = new Lines(file, delimiter, first.number - 1, end);
    if (hasHeader) {
      lines.next();
    }
    return lines;
  }

  /** A name without what people vary in one: letter case, spaces, hyphens and underscores. */
  static String fold(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC)
        .replaceAll("[\\s_-]", "")
        .toUpperCase(Locale.ROOT);
  }

  DbException refusal(Line line, String reason) {
    return Lines.refusal(file, line.number, reason);
  }
}
