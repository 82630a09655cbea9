package io.dgcc.engine.function.format;

import com.google.common.base.Ascii;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.Builtin;
import io.dgcc.engine.function.apply.Moments;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.Limits;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.TypeKind;
import java.security.Signature;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.Locale;

/**
 * The functions that write and read values by a pattern. Names are English unless a locale is
 * given.
 */
public enum FormatFunction implements Builtin {
  FORMATDATETIME(2, 4),
  PARSEDATETIME(2, 4),
  TO_CHAR(1, 3),
  TO_DATE(2, 2, "TO_TIMESTAMP"),
  TO_NUMBER(1, 1);

  private static final String DEFAULT_DATE_FORMAT = "DD-MON-YY HH.MI.SS.FF AM";

  private final Signature signature;

  FormatFunction(int least, int most, String... aliases) {
    signature = new Signature(least, most, aliases);
  }

  @Override
  public Signature signature() {
    return signature;
  }

  @Override
  public Expr build(Application call) {
    return switch (this) {
      case FORMATDATETIME -> call.strict(DataType.VARCHAR, a -> format(a, call));
      case PARSEDATETIME -> parser(call);
      case TO_CHAR -> toChar(call);
      case TO_DATE ->
          call.inPostgresMode()
              ? postgresParser(call)
              : call.strict(
                  DataType.TIMESTAMP,
                  a ->
                      read(
                          a,
                          DateTemplate.parser(pattern(a), false),
                          DataType.TIMESTAMP,
                          a.frame().zone()));
      case TO_NUMBER -> Casts.coerce(call.only(), DataType.ANY_DECIMAL);
    };
  }

  private static Expr toChar(Application call) {
    TypeKind kind = call.kind(0);
    if (kind.isDateTime()) {
      return call.strict(
          DataType.VARCHAR,
          a ->
              DateTemplate.format(
                  zoned(
                      a,
                      a.has(1) && Ascii.toUpperCase(pattern(a)).contains("TZ")
                          ? offsetOf(a)
                          : ZoneOffset.UTC),
                  a.has(1) ? pattern(a) : DEFAULT_DATE_FORMAT));
    } else if (kind.isNumeric()) {
      return call.strict(
          DataType.VARCHAR,
          a ->
              a.has(1)
                  ? NumberTemplate.format(a.decimal(0), pattern(a))
                  : NumberTemplate.shortest(a.decimal(0)));
    }
    return call.strict(DataType.VARCHAR, a -> a.text(0));
  }

  static String pattern(Operands a) {
    if (a.text(1).length() > Limits.PATTERN_LENGTH) {
      throw SqlState.LIMIT_EXCEEDED.error(
          "A format is longer than " + Limits.PATTERN_LENGTH + " characters");
    }
    return a.text(1);
  }

  private static ZonedDateTime zoned(Operands a, ZoneId zone) {
    Object value = a.get(0) instanceof Temporal ? a.get(0) : a.as(0, DataType.TIMESTAMP);
    ZoneOffset offset = Moments.offset(value);
    if (offset != null) {
      ZonedDateTime moment = Moments.local(value).atZone(offset);
      return a.has(3) ? moment.withZoneSameInstant(zone) : moment;
    }
    return Moments.local(value).atZone(zone);
  }

  private static ZoneOffset offsetOf(Operands a) {
    return Moments.local(a.get(0)).atZone(a.frame().zone()).getOffset();
  }

  private static ZoneId zone(Operands a) {
    return a.has(3) ? Moments.zone(a, 3) : a.frame().zone();
  }

  private static String format(Operands a, Application call) {
    ZonedDateTime moment = zoned(a, zone(a));
    if (!a.has(3)
        && !call.replaysV1()
        && moment.getZone().normalized() instanceof ZoneOffset offset) {
      // A bare offset has no name to write.
      moment =
          moment.withZoneSameInstant(
              ZoneId.ofOffset(offset.getTotalSeconds() == 0 ? "UTC" : "GMT", offset));
    }
    return formatter(a).format(moment);
  }

  private static DateTimeFormatter formatter(Operands a) {
    try {
      Locale locale = a.has(2) ? Locale.forLanguageTag(a.text(2).replace('_', '-')) : Locale.US;
      return new DateTimeFormatterBuilder()
          .parseCaseInsensitive()
          .appendPattern(pattern(a))
          .toFormatter(locale);
    } catch (IllegalArgumentException e) {
      throw SqlState.INVALID_DATETIME_FORMAT.error(
          Literals.excerpt(a.text(1)) + " is not a date format: " + e.getMessage(), e);
    }
  }

  private static Expr parser(Application call) {
    DataType type = DataType.dateTime(TypeKind.TIMESTAMP_TZ, 9);
    return call.strict(type, a -> read(a, formatter(a), type, zone(a)));
  }

  private static Expr postgresParser(Application call) {
    DataType type =
        call.name().equals("TO_DATE") ? DataType.DATE : DataType.dateTime(TypeKind.TIMESTAMP_TZ, 9);
    return call.strict(
        type,
        a -> {
          try {
            return read(a, DateTemplate.parser(pattern(a), true), type, a.frame().zone());
          } catch (DbException failure) {
            throw failure.is(SqlState.INVALID_DATETIME_FORMAT)
                ? SqlState.INVALID_TO_DATE.error(String.valueOf(failure.getMessage()), failure)
                : failure;
          }
        });
  }

  /** Fields that the text lacks are those of the start of 1970, but a bare time is of today. */
  private static Object read(Operands a, DateTimeFormatter formatter, DataType type, ZoneId zone) {
    try {
      TemporalAccessor fields = formatter.parse(a.text(0));
      LocalDate date = fields.query(TemporalQueries.localDate());
      LocalTime time = fields.query(TemporalQueries.localTime());
      if (date == null
          && time != null
          && !fields.isSupported(ChronoField.MONTH_OF_YEAR)
          && !fields.isSupported(ChronoField.YEAR)) {
        date = Moments.now(a.frame()).toLocalDate();
      }
      ZoneId written = fields.query(TemporalQueries.zone());
      LocalDateTime local =
          LocalDateTime.of(
              date != null
                  ? date
                  : LocalDate.of(
                      field(fields, ChronoField.YEAR, 1970),
                      field(fields, ChronoField.MONTH_OF_YEAR, 1),
                      field(fields, ChronoField.DAY_OF_MONTH, 1)),
              time != null
                  ? time
                  : LocalTime.of(
                      field(fields, ChronoField.HOUR_OF_AMPM, 0),
                      field(fields, ChronoField.MINUTE_OF_HOUR, 0),
                      field(fields, ChronoField.SECOND_OF_MINUTE, 0),
                      field(fields, ChronoField.NANO_OF_SECOND, 0)));
      return type.kind() != TypeKind.TIMESTAMP_TZ
          ? Moments.of(local, type.kind(), null)
          : local.atZone(written == null ? zone : written).toOffsetDateTime();
    } catch (DateTimeException e) {
      throw SqlState.INVALID_DATETIME_FORMAT.error(
          Literals.excerpt(a.text(0))
              + " is not a date of the format "
              + Literals.excerpt(a.text(1)),
          e);
    }
  }

  private static int field(TemporalAccessor fields, ChronoField field, int absent) {
    return fields.isSupported(field) ? fields.get(field) : absent;
  }
}
