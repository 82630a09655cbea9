package io.dgcc.cli.csv;

import io.dgcc.cli.csv.NumberText.Mark;
import io.dgcc.cli.csv.Rivals.Proof;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a file's rows to settle how each column is spelled and, for a new table, its type. */
final class Survey {
  private final Layout layout;
  private final ImportOptions options;
  private final List<Header.Field> fields;
  private final boolean isNew;
  private final List<ColumnSurvey> columns = new ArrayList<>();
  private final @Nullable DateText givenDates;

  Survey(Layout layout, ImportOptions options, List<Header.Field> fields) {
    this.layout = layout;
    this.options = options;
    this.fields = fields;
    this.isNew = fields.stream().anyMatch(field -> field.type() == null);
    this.givenDates = options.dateFormats.isEmpty() ? null : DateText.of(options.dateFormats);
    fields.forEach(field -> columns.add(new ColumnSurvey(field, givenDates)));
  }

  /** A reader for each field. {@code notes} hears of the choices that the user may not expect. */
  List<FieldReader> readers(Header header, ZoneId zone, Consumer<String> notes) throws IOException {
    scan(header);
    List<FieldReader> readers = new ArrayList<>();
    for (int i = 0; i < fields.size(); i++) {
      Header.Field field = fields.get(i);
      ColumnSurvey column = columns.get(i);
      Mark mark = mark(field, column);
      DataType type = field.type();
      if (type == null) {
        type = column.type(mark);
        Rivals.Witness misfit = column.misfit();
        String why = column.whyText(field.name());
        if (field.units() == Header.Units.KEPT && mayBeList(column)) {
          type = DataType.VARCHAR;
          notes.accept(
              "Column " + field.name() + " is text; --decimal comma would make it a number.");
        } else if (options.skipLast == null
            && misfit != null
            && misfit.text().matches("(?i)(grand |sub)?totals?:?")) {
          throw ambiguous(
              field,
              misfit,
              "seems to start a row of totals; remove that row, or load it with "
                  + ImportOptions.naming("--text", field.name()));
        } else if (why != null) {
          notes.accept("Column " + field.name() + " is text " + why + ".");
        }
      }
      readers.add(new FieldReader(field, type, mark, dates(field, column), options, zone));
    }
    return readers;
  }

  private void scan(Header header) throws IOException {
    boolean quotesMarkText = layout.hasHeader() && !layout.first().isWhollyQuoted();
    try (Lines rows = layout.rows()) {
      Line row;
      for (boolean curious = true; curious && (row = rows.next()) != null; ) {
        header.check(row);
        curious = isNew;
        for (int i = 0; i < fields.size(); i++) {
          if (columns.get(i).isCurious()) {
            curious = true;
            see(row, fields.get(i).place(), columns.get(i), quotesMarkText);
          }
        }
      }
    }
  }

  private void see(Line row, int place, ColumnSurvey column, boolean quotesMarkText) {
    String text = row.stripped(place);
    boolean isText = quotesMarkText && row.isQuoted(place) && text.indexOf(layout.delimiter()) < 0;
    if (!FieldReader.isNull(row, place, options) && (isText || !FieldReader.isMissing(text))) {
      column.see(row.number, text, isText);
    }
  }

  /** Where commas separate the fields, "1,2" in a new table is as likely a list as a number. */
  private boolean mayBeList(ColumnSurvey column) {
    return isNew
        && options.decimal == null
        && layout.delimiter() == ','
        && column.isNumbers()
        && column.marks.proven() == Proof.SECOND;
  }

  private Mark mark(Header.Field field, ColumnSurvey column) {
    if (options.decimal != null) {
      return options.decimal;
    }
    Proof proven = column.marks.proven();
    Rivals.Witness value = column.marks.ambiguous();
    if (proven != Proof.NONE || value == null || !column.isNumbers()) {
      return proven == Proof.SECOND ? Mark.COMMA : Mark.POINT;
    }
    proven =
        Rivals.agreement(
            columns.stream()
                .filter(other -> other.isNumbers() && !mayBeList(other))
                .map(other -> other.marks));
    if (proven == Proof.NONE && (layout.delimiter() == ';' || value.text().contains(","))) {
      throw ambiguous(
          field,
          value,
          "may have a decimal mark or a thousands mark; say --decimal point or --decimal comma");
    }
    return proven == Proof.SECOND ? Mark.COMMA : Mark.POINT;
  }

  private DateText dates(Header.Field field, ColumnSurvey column) {
    Rivals.Witness shortYear = column.shortYear();
    if (givenDates != null) {
      return givenDates;
    } else if (shortYear != null) {
      throw ambiguous(
          field,
          shortYear,
          column.formats().isEmpty()
              ? "has no century, and no one format fits the column; give --date-format for each spelling"
                  + (field.type() == null
                      ? ", or say " + ImportOptions.naming("--text", field.name())
                      : "")
              : "has no century; say " + DateText.advice(column.formats()));
    }
    Proof proven = column.orders.proven();
    Rivals.Witness value = column.orders.ambiguous();
    if (proven == Proof.NONE && value != null && column.isDates()) {
      proven =
          Rivals.agreement(
              columns.stream().filter(ColumnSurvey::isDates).map(other -> other.orders));
      if (proven == Proof.NONE) {
        char sign = value.text().contains("/") ? '/' : '-';
        throw ambiguous(
            field,
            value,
            "may start with the day or with the month; say --date-format dd/mm/yyyy or --date-format mm/dd/yyyy"
                .replace('/', sign));
      }
    }
    return proven == Proof.SECOND ? DateText.MONTH_FIRST : DateText.DAY_FIRST;
  }

  private DbException ambiguous(Header.Field field, Rivals.Witness value, String why) {
    return Lines.refusal(
        layout.file(),
        value.line(),
        "In column " + field.name() + ", " + Literals.excerpt(value.text()) + " " + why);
  }
}
