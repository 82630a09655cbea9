package io.dgcc.cli.csv;

import com.google.common.io.CharSource;
import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.dgcc.session.script.TextFile;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Reads the records of a file that are not empty. */
final class Lines implements AutoCloseable {
  /**
   * A record after the file's last. An open quote swallows it, which the parser does not report.
   */
  private static final String END = "\uFFFFend\uFFFF";

  private final TextFile file;
  private final long end;
  private final Collector collector;
  private final CsvReader<Line> reader;
  private final Iterator<Line> records;

  Lines(TextFile file, char delimiter, long skippedLines, long end) throws IOException {
    CharSource text =
        new CharSource() {
          @Override
          public Reader openStream() throws IOException {
            BufferedReader rest = new BufferedReader(file.open());
            for (long line = 0; line < Math.min(skippedLines, file.lineCount()); line++) {
              rest.readLine();
            }
            return rest;
          }
        };
    this.file = file;
    this.end = end;
    collector = new Collector(skippedLines);
    reader =
        CsvReader.builder()
            .fieldSeparator(delimiter)
            .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
            .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
            .trimWhitespacesAroundQuotes(true)
            .maxBufferSize(Limits.VALUE_LENGTH)
            .build(collector, CharSource.concat(text, CharSource.wrap("\n" + END)).openStream());
    records = reader.iterator();
  }

  /** The next record, or null after the last. */
  @Nullable Line next() {
    try {
      while (records.hasNext()) {
        Line line = records.next();
        if (line.raw(line.width() - 1).endsWith(END)) {
          if (line.isQuoted(line.width() - 1)) {
            throw refusal(file, line.number, "A quote is never closed");
          }
        } else if (!line.isEmpty()) {
          return line.number < end ? line : null;
        }
      }
      return null;
    } catch (CsvParseException e) {
      if (e.getCause() instanceof DbException known) {
        throw known;
      }
      throw refusal(
          file,
          collector.line(),
          "A quote is out of place or never closed; inside quotes, a quote is written twice");
    }
  }

  /** The refusal of a file because of one of its lines. */
  static DbException refusal(TextFile file, long line, String reason) {
    return SqlState.CONVERSION_FAILED.error(file.name() + ":" + line + ": " + reason);
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private final class Collector extends AbstractBaseCsvCallbackHandler<Line> {
    private final long skippedLines;
    private String[] fields = new String[16];
    private boolean[] quoted = new boolean[16];

    Collector(long skippedLines) {
      this.skippedLines = skippedLines;
    }

    long line() {
      return skippedLines + getStartingLineNumber();
    }

    @Override
    protected void handleField(int index, char[] text, int offset, int length, boolean inQuotes) {
      if (index == Limits.RESULT_COLUMNS) {
        throw refusal(file, line(), "The row has more than " + Limits.RESULT_COLUMNS + " fields");
      } else if (index == fields.length) {
        fields = Arrays.copyOf(fields, 2 * index);
        quoted = Arrays.copyOf(quoted, 2 * index);
      }
      fields[index] = new String(text, offset, length);
      quoted[index] = inQuotes;
    }

    @Override
    protected void handleEmpty() {
      handleField(0, new char[0], 0, 0, false);
    }

    @Override
    protected Line buildRecord() {
      return new Line(
          line(), Arrays.copyOf(fields, getFieldCount()), Arrays.copyOf(quoted, getFieldCount()));
    }
  }
}
