package io.dgcc.cli.output;

import io.dgcc.engine.result.ResultColumn;
import io.dgcc.engine.result.Rows;
import java.io.IOException;
import java.io.Writer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** How a result is printed. */
public enum Format {
  TABLE,
  CSV,
  JSON;

  public void print(Rows rows, Writer out) throws IOException {
    switch (this) {
      case TABLE -> AlignedTable.print(rows, out);
      case CSV ->
          new CsvOutput(',', false, false).write(rows.columns(), rows.rows().iterator(), out);
      case JSON -> json(rows, out);
    }
  }

  private static void json(Rows rows, Writer out) throws IOException {
    List<ResultColumn> columns = rows.columns();
    Set<String> keys = new LinkedHashSet<>();
    for (ResultColumn column : columns) {
      // A reader would keep only one of two equal keys.
      String key = column.label();
      for (int copy = 2; !keys.add(ValueText.jsonString(key)); copy++) {
        key = column.label() + "_" + copy;
      }
    }
    String before = "\n  ";
    out.write('[');
    for (@Nullable Object[] row : rows.rows()) {
      StringJoiner object = new StringJoiner(", ", before + "{", "}");
      int place = 0;
      for (String key : keys) {
        object.add(key + ": " + ValueText.json(row[place], columns.get(place).type()));
        place++;
      }
      out.write(object.toString());
      before = ",\n  ";
    }
    out.write(rows.rows().isEmpty() ? "]\n" : "\n]\n");
  }
}
