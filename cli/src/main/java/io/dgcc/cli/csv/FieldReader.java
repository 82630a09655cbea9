package io.dgcc.cli.csv;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Longs;
import io.dgcc.cli.csv.NumberText.Mark;
import io.dgcc.cli.output.CsvOutput;
import io.dgcc.cli.output.ValueText;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.TypeKind;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns one field of each row into a value for its column. */
final class FieldReader {
  private static final int LONGEST_MISSING = 4;
  private static final int UNITS_NAMED = 8;

  final int place;
  final String column;
  final DataType type;
  private final boolean holdsText;
  private final Mark mark;
  private final DateText dates;
  private final ImportOptions options;
  private final ZoneId zone;
  private final Header.Units units;
  private final Set<String> droppedUnits = new TreeSet<>();
  private long trimmed;
  private long rounded;
  private long missing;
  private long empty;

  FieldReader(
      Header.Field field,
      DataType type,
      Mark mark,
      DateText dates,
      ImportOptions options,
      ZoneId zone) {
    this.place = field.place();
    this.column = field.name();
    this.units = field.units();
    this.type = type;
    this.holdsText =
        switch (type.kind()) {
          case CHAR, VARCHAR, VARCHAR_IGNORECASE, CLOB, ENUM -> true;
          default -> false;
        };
    this.mark = mark;
    this.dates = dates;
    this.options = options;
    this.zone = zone;
  }

  static boolean hasDate(DataType type) {
    return type.kind() == TypeKind.DATE
        || type.kind() == TypeKind.TIMESTAMP
        || type.kind() == TypeKind.TIMESTAMP_TZ;
  }

  /** Whether the field is NULL in a column of any type. */
  static boolean isNull(Line row, int place, ImportOptions options) {
    String text = options.keepSpaces ? row.raw(place) : row.stripped(place);
    return text.equals(options.nullText)
        || (!row.isQuoted(place) && (text.isEmpty() || text.equals(CsvOutput.NULL_MARK)));
  }

  /** Whether the text is NULL in a column that does not hold text. */
  static boolean isMissing(String text) {
    return text.length() <= LONGEST_MISSING
        && CsvOutput.MISSING.contains(text.toUpperCase(Locale.ROOT));
  }

  @Nullable Object read(Line row) {
    if (isNull(row, place, options)) {
      return null;
    }
    String text = row.stripped(place);
    if (holdsText) {
      boolean whole = row.isQuoted(place) || options.keepSpaces;
      trimmed += whole || text.length() == row.raw(place).length() ? 0 : 1;
      empty += text.isEmpty() && row.isWhollyQuoted() && row.width() > 1 ? 1 : 0;
      return assign(whole ? row.raw(place) : text);
    } else if (type.kind() == TypeKind.JSON && text.equals("null")) {
      return Json.NULL;
    } else if (isMissing(text) && !(text.isEmpty() && ArrayText.isBinary(type))) {
      missing += text.isEmpty() ? 0 : 1;
      return null;
    } else if (type.kind().isNumeric()) {
      return number(text);
    } else if (hasDate(type) || type.kind() == TypeKind.TIME) {
      return temporal(text);
    } else if (type.kind() == TypeKind.ROW) {
      throw DbException.unsupported("Importing into a column of type ROW");
    } else if (type.kind() == TypeKind.JSON) {
      return assign(Json.parse(text));
    }
    return type.kind() == TypeKind.ARRAY || ArrayText.isBinary(type)
        ? assign(ArrayText.read(text, type, zone), type)
        : assign(text);
  }

  private Object number(String written) {
    Amount amount = units == Header.Units.KEPT ? null : Amount.of(written);
    String text = amount == null ? written : amount.number();
    String plain =
        type.kind().isApproximate() && NumberText.isSpecial(text)
            ? text
            : NumberText.read(text, mark);
    if (plain == null) {
      boolean otherMark =
          Arrays.stream(Mark.values()).anyMatch(any -> NumberText.read(text, any) != null);
      Amount unread = Amount.of(text);
      throw SqlState.CONVERSION_FAILED.error(
          otherMark
              ? "The column's decimal mark is a " + mark.name().toLowerCase(Locale.ROOT)
              : "It is not a number" + (unread == null ? "" : "; " + unread.advice(column)));
    } else if (amount != null && amount.isPercent() && units == Header.Units.PERCENT_DIVIDES) {
      plain = new BigDecimal(plain).movePointLeft(2).toPlainString();
    } else if (amount != null && droppedUnits.size() < UNITS_NAMED) {
      droppedUnits.add(amount.unit());
    }
    if (type.kind().isApproximate()) {
      Object value = assign(plain);
      if (!Double.isFinite(((Number) value).doubleValue()) && !NumberText.isSpecial(text)) {
        throw SqlState.NUMBER_OUT_OF_RANGE.error("It is too large for " + type);
      }
      return value;
    }
    Long whole = Longs.tryParse(plain);
    if (whole != null) {
      return assign(whole, DataType.BIGINT);
    }
    Literals.Typed exact = Literals.number(plain);
    Object value = assign(exact.value(), exact.type());
    BigDecimal after =
        value instanceof BigDecimal decimal
            ? decimal
            : BigDecimal.valueOf(((Number) value).longValue());
    if (exact.value() instanceof BigDecimal before && before.compareTo(after) != 0) {
      if (type.kind().isInteger()) {
        throw SqlState.CONVERSION_FAILED.error("It is not a whole number");
      }
      rounded++;
    }
    return value;
  }

  private Object temporal(String text) {
    Temporal value = dates.read(text);
    if (value == null && text.matches("[-+]?\\d{4,}-\\d\\d-\\d\\d.*|\\d{8}")) {
      // Years before 0 and after 9999, and ISO's spelling without hyphens.
      return assign(text);
    } else if (value == null || (value instanceof LocalTime) != (type.kind() == TypeKind.TIME)) {
      List<String> formats = hasDate(type) ? DateText.fitting(text, null) : List.of();
      throw SqlState.INVALID_DATETIME.error(
          "It is not a "
              + type.typeName()
              + (!formats.isEmpty()
                  ? " as the column spells them; it fits " + DateText.advice(formats)
                  : hasDate(type) && NumberText.read(text, mark) != null
                      ? "; if it is a spreadsheet's day number, format the cells as dates and save again"
                      : hasDate(type)
                          ? "; --date-format names another order of day, month and year"
                          : ""));
    } else if (type.kind() == TypeKind.DATE && !(value instanceof LocalDate)) {
      if (!LocalTime.from(value).equals(LocalTime.MIDNIGHT)) {
        throw SqlState.INVALID_DATETIME.error("It has a time of day, which a DATE cannot hold");
      }
      return LocalDate.from(value);
    }
    return assign(value);
  }

  private Object assign(Object value) {
    return assign(value, value instanceof String ? DataType.VARCHAR : DataType.ofValue(value));
  }

  private Object assign(Object value, DataType from) {
    return requireNonNull(Conversions.assign(value, from, type, zone, column));
  }

  /** Says what was changed on the way in. */
  void report(Consumer<String> notes) {
    if (droppedUnits.size() > 1) {
      notes.accept(
          "Column %s: dropped different units (%s) without converting them."
              .formatted(column, String.join(", ", droppedUnits)));
    }
    if (trimmed > 0) {
      notes.accept(
          "Column %s: dropped the spaces around %s; --keep-spaces keeps them."
              .formatted(column, ValueText.count(trimmed, "value")));
    }
    if (empty > 0) {
      notes.accept(
          "Column %s: kept %s as empty text; --null '' would make that NULL."
              .formatted(column, ValueText.count(empty, "value")));
    }
    if (rounded > 0) {
      notes.accept(
          "Column %s: rounded %s to fit %s."
              .formatted(column, ValueText.count(rounded, "value"), type));
    }
    if (missing > 0) {
      notes.accept(
          "Column %s: took %s such as N/A for NULL."
              .formatted(column, ValueText.count(missing, "value")));
    }
  }
}
