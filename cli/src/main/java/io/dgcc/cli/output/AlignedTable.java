package io.dgcc.cli.output;

import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.jline.utils.WCWidth;
import org.jspecify.annotations.Nullable;

/** Prints rows in columns. No value is cut short. */
final class AlignedTable {
  /** A longer value pushes its own row out of line, and does not widen every row. */
  private static final int WIDEST_COLUMN = 120;

  private final List<ResultColumn> columns;
  private final int[] widths;

  private AlignedTable(List<ResultColumn> columns) {
    this.columns = columns;
    this.widths = new int[columns.size()];
  }

  static void print(Rows rows, Writer out) throws IOException {
    AlignedTable table = new AlignedTable(rows.columns());
    List<List<String>> header =
        rows.columns().stream().map(column -> lines(column.label())).toList();
    table.measure(header);
    rows.rows().forEach(row -> table.measure(table.cells(row)));
    table.print(header, out);
    out.write(
        Arrays.stream(table.widths)
            .mapToObj("-"::repeat)
            .collect(Collectors.joining("-+-", "", "\n")));
    for (@Nullable Object[] row : rows.rows()) {
      table.print(table.cells(row), out);
    }
    out.write("(" + ValueText.count(rows.rows().size(), "row") + ")\n");
  }

  private List<List<String>> cells(@Nullable Object[] row) {
    List<List<String>> cells = new ArrayList<>();
    for (int i = 0; i < widths.length; i++) {
      Object value = row[i];
      cells.add(lines(value == null ? "NULL" : ValueText.of(value, columns.get(i).type())));
    }
    return cells;
  }

  private static List<String> lines(String text) {
    return ValueText.printable(text.replace("\r\n", "\n").replace("\t", "\\t")).lines().toList();
  }

  private void measure(List<List<String>> cells) {
    for (int i = 0; i < widths.length; i++) {
      for (String line : cells.get(i)) {
        widths[i] = Math.max(widths[i], Math.min(width(line), WIDEST_COLUMN));
      }
    }
  }

  private void print(List<List<String>> cells, Writer out) throws IOException {
    int height = Math.max(1, cells.stream().mapToInt(List::size).max().orElse(1));
    for (int line = 0; line < height; line++) {
      StringJoiner text = new StringJoiner(" | ");
      for (int i = 0; i < widths.length; i++) {
        String cell = line < cells.get(i).size() ? cells.get(i).get(line) : "";
        String padding = " ".repeat(Math.max(0, widths[i] - width(cell)));
        text.add(columns.get(i).type().kind().isNumeric() ? padding + cell : cell + padding);
      }
      out.write(text.toString().stripTrailing() + "\n");
    }
  }

  private static int width(String text) {
    return text.codePoints()
        .map(point -> point < 0x300 ? 1 : Math.max(0, WCWidth.wcwidth(point)))
        .sum();
  }
}
