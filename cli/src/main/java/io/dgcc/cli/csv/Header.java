package io.dgcc.cli.csv;

import com.google.common.collect.Lists;
import io.dgcc.cli.output.ValueText;
import io.dgcc.planner.text.Spelling;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.schema.Column;
import io.dgcc.storage.schema.TableSpec;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Matches the fields of a file to the columns of a table, or names the columns of a new one. */
final class Header {
  /**
   * A field that is loaded.
   *
   * @param place its place in a record, from 0
   * @param type its column's type, or null if the values are to decide it
   */
  record Field(int place, String name, @Nullable DataType type, Units units) {}

  /** What becomes of a currency, a percent sign or a unit beside a number. */
  enum Units {
    KEPT,
    DROPPED,
    PERCENT_DIVIDES
  }

  private final Layout layout;
  private final List<Field> fields = new ArrayList<>();
  private final BitSet named = new BitSet();
  private final BitSet declaredText = new BitSet();

  Header(Layout layout, @Nullable TableSpec table, ImportOptions options) {
    this.layout = layout;
    List<String> labels = labels(table);
    Set<String> ignored = chosen(options.ignoredColumns, labels, "--ignore");
    Set<String> text = chosen(options.textColumns, labels, "--text");
    Set<String> numbers = chosen(options.numberColumns, labels, "--number");
    Set<String> fractions = chosen(options.fractionColumns, labels, "--fraction");
    Set<String> taken = new HashSet<>();
    for (int place = 0; place < labels.size(); place++) {
      String label = labels.get(place);
      named.set(place, !label.isEmpty());
      if (label.isEmpty() || ignored.contains(label)) {
        continue;
      }
      Column column = table == null ? null : columnOf(table, label);
      declaredText.set(place, text.contains(label));
      Units units =
          fractions.contains(label)
              ? Units.PERCENT_DIVIDES
              : numbers.contains(label) ? Units.DROPPED : Units.KEPT;
      Field field =
          column != null
              ? new Field(place, column.name(), column.type(), units)
              : new Field(
                  place,
                  label.replaceAll("[\\s\\h]+", "_").toUpperCase(Locale.ROOT),
                  text.contains(label) ? DataType.VARCHAR : null,
                  units);
      if (!taken.add(field.name)) {
        throw layout.refusal(layout.first(), "The header names column " + field.name + " twice");
      }
      fields.add(field);
    }
    if (fields.isEmpty()) {
      throw layout.refusal(layout.first(), "The header names no column to load");
    }
  }

  List<Field> fields() {
    return fields;
  }

  /** Whether {@code --text} names this field. */
  boolean isDeclaredText(int place) {
    return declaredText.get(place);
  }

  /** The fields' names. Those without one must stay empty, but for row labels in the first. */
  private List<String> labels(@Nullable TableSpec table) {
    Line first = layout.first();
    List<String> labels = new ArrayList<>();
    for (int place = 0; place < first.width(); place++) {
      if (layout.hasHeader()) {
        labels.add(
            place == 0 && table == null && first.stripped(0).isEmpty() && first.filled() > 0
                ? "COLUMN1"
                : first.stripped(place));
      } else {
        labels.add(
            table == null
                ? "COLUMN" + (place + 1)
                : place < table.columns().size() ? table.columns().get(place).name() : "");
      }
    }
    return labels;
  }

  private Set<String> chosen(List<String> names, List<String> labels, String option) {
    Set<String> chosen = new HashSet<>();
    for (String name : names) {
      List<String> matches =
          labels.stream()
              .filter(
                  label ->
                      name.equals("*")
                          || Layout.fold(label.replace(",", "")).equals(Layout.fold(name)))
              .toList();
      if (matches.isEmpty()) {
        throw layout.refusal(
            layout.first(),
            option + " names " + Literals.excerpt(name) + ", which is not in the header");
      }
      chosen.addAll(matches);
    }
    return chosen;
  }

  private Column columnOf(TableSpec table, String label) {
    for (UnaryOperator<String> spelling :
        List.<UnaryOperator<String>>of(
            name -> name, name -> name.toUpperCase(Locale.ROOT), Layout::fold)) {
      List<Column> matches =
          table.columns().stream()
              .filter(column -> spelling.apply(column.name()).equals(spelling.apply(label)))
              .toList();
      if (matches.size() == 1) {
        return matches.get(0);
      }
    }
    throw SqlState.COLUMN_NOT_FOUND.error(
        "%s:%s: The header has %s, which is not a column of %s (--ignore leaves one out)%s"
            .formatted(
                layout.file().name(),
                layout.first().number,
                Literals.excerpt(label),
                table.name(),
                Spelling.hint(
                    label.toUpperCase(Locale.ROOT),
                    Lists.transform(table.columns(), Column::name))));
  }

  /** Refuses a row that is cut short, or that has a value under no name. */
  void check(Line row) {
    boolean fits = row.width() >= named.length();
    for (int place = named.nextClearBit(0);
        fits && place < row.width();
        place = named.nextClearBit(place + 1)) {
      if (place < layout.first().width() && layout.hasHeader() && !row.stripped(place).isEmpty()) {
        throw layout.refusal(
            row,
            "Field %s has %s, but no name in the header on line %s; --skip gives the lines above the true header"
                .formatted(place + 1, Literals.excerpt(row.raw(place)), layout.first().number));
      }
      fits = row.stripped(place).isEmpty();
    }
    if (!fits) {
      throw layout.refusal(
          row,
          "The row has %s, not %s; a value with %s in it needs quotes, and --delimiter, --skip or --skip-last corrects the layout"
              .formatted(
                  ValueText.count(row.width(), "field"),
                  named.length(),
                  layout.delimiter() == '\t' ? "a tab" : "'" + layout.delimiter() + "'"));
    }
  }
}
