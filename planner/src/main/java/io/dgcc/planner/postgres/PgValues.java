package io.dgcc.planner.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.base.Joiner;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Interval;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.Padding;
import io.dgcc.storage.type.RowValue;
import io.dgcc.storage.type.TypeKind;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Values as the text that PostgreSQL reads and writes, with its default settings. */
public final class PgValues {
  private static final Pattern ZONE_AT_END =
      Pattern.compile(
          "(?<=\\d)\\s?(?:z|([-+]\\d{1,2})(?::?(\\d\\d))?(:\\d\\d)?)$", Pattern.CASE_INSENSITIVE);
  private static final Pattern DATE =
      Pattern.compile("(\\d{4,9})(-\\d{1,2}-\\d{1,2}|)(.*)", Pattern.DOTALL);
  private static final CharMatcher QUOTED_IN_ROW = CharMatcher.anyOf("(),\"\\ \t\n\r\f\013");
  private static final int DOUBLE_DIGITS = 15;
  private static final int REAL_DIGITS = 6;

  private PgValues() {}

  /** A value of a type's kind, not yet cut to its length or rounded to its scale. */
  public static Object parse(String text, DataType type, ZoneId zone) {
    TypeKind kind = type.kind();
    if (kind.isText() || kind == TypeKind.NULL) {
      return text;
    } else if (kind.isBinary()) {
      return bytes(text);
    } else if (kind.isDateTime()) {
      return moment(text.strip(), type, zone);
    }
    return switch (kind) {
      case BOOLEAN -> truth(text);
      case JSON -> Json.parse(text);
      case UUID -> convert(CharMatcher.anyOf("{}").trimFrom(text), type, zone);
      case INTERVAL -> convert(PgIntervals.parse(text), type, zone);
      case REAL, DOUBLE -> convert(special(text.strip()), type, zone);
      case ARRAY ->
          elements(
              type.labels().isEmpty() || text.startsWith("{")
                  ? PgArrays.parse(text)
                  : Splitter.on(' ').omitEmptyStrings().splitToList(text).toArray(),
              type.elementType(),
              zone);
      default -> {
        if (kind.isInteger() && CharMatcher.anyOf(".eE").matchesAnyOf(text)) {
          throw invalid(text, type);
        }
        yield convert(text, type, zone);
      }
    };
  }

  private static Object convert(Object value, DataType type, ZoneId zone) {
    return requireNonNull(Conversions.coerce(value, DataType.ofValue(value), type, zone));
  }

  private static DbException invalid(String text, DataType type) {
    return SqlState.CONVERSION_FAILED.error(
        Literals.excerpt(text) + " is not a valid " + PgType.toSql(type, false));
  }

  private static @Nullable Object[] elements(@Nullable Object[] texts, DataType type, ZoneId zone) {
    @Nullable Object[] values = new Object[texts.length];
    for (int i = 0; i < values.length; i++) {
      Object text = texts[i];
      if (text != null && (text instanceof Object[]) != (type.kind() == TypeKind.ARRAY)) {
        throw DbException.unsupported("An array with other dimensions than its type declares");
      } else if (text instanceof Object[] inner) {
        values[i] = elements(inner, type.elementType(), zone);
      } else if (text != null) {
        values[i] = parse((String) text, type, zone);
      }
    }
    return values;
  }

  private static Boolean truth(String text) {
    String word = text.strip().toLowerCase(Locale.ROOT);
    boolean yes =
        "true".startsWith(word) || "yes".startsWith(word) || Set.of("on", "1").contains(word);
    boolean no =
        "false".startsWith(word)
            || "no".startsWith(word)
            || Set.of("of", "off", "0").contains(word);
    if (yes == no) {
      throw invalid(text, DataType.BOOLEAN);
    }
    return yes;
  }

  private static String special(String number) {
    return switch (number.toLowerCase(Locale.ROOT)) {
      case "nan" -> "NaN";
      case "inf", "+inf", "infinity", "+infinity" -> "Infinity";
      case "-inf", "-infinity" -> "-Infinity";
      default -> number;
    };
  }

  private static byte[] bytes(String text) {
    try {
      if (text.startsWith("\\x")) {
        return HexFormat.of().parseHex(CharMatcher.whitespace().removeFrom(text.substring(2)));
      }
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      int from = 0;
      for (int at = text.indexOf('\\'); at >= 0; at = text.indexOf('\\', from)) {
        out.writeBytes(text.substring(from, at).getBytes(UTF_8));
        boolean doubled = text.startsWith("\\", at + 1);
        from = at + (doubled ? 2 : 4);
        int value = doubled ? '\\' : Integer.parseUnsignedInt(text, at + 1, from, 8);
        out.write(Objects.checkIndex(value, 1 << Byte.SIZE));
      }
      out.writeBytes(text.substring(from).getBytes(UTF_8));
      return out.toByteArray();
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw invalid(text, DataType.VARBINARY);
    }
  }

  /** A type with no zone ignores one that is written, where dgcc would move the time by it. */
  private static Object moment(String written, DataType type, ZoneId zone) {
    String lower = written.toLowerCase(Locale.ROOT);
    if (Set.of("infinity", "+infinity", "-infinity", "now", "today", "tomorrow", "yesterday")
        .contains(lower)) {
      throw DbException.unsupported("The date or time " + Literals.quote(lower));
    }
    String text = lower.equals("epoch") ? "1970-01-01 00:00:00+00" : written;
    boolean before = lower.endsWith(" bc") || lower.contains(" bc ");
    text = before ? text.replaceFirst("(?i) bc", "") : text;
    Matcher date = DATE.matcher(text);
    boolean dated = date.matches();
    String day = type.kind() == TypeKind.TIME_TZ ? LocalDate.now(zone).toString() : "1970-01-01";
    if (dated) {
      day = (before ? 1 - Integer.parseInt(date.group(1)) : date.group(1)) + date.group(2);
      text = date.group(3).replaceFirst("^[ T]", "");
    } else if (!type.kind().isTimeOfDay()) {
      return convert(written, type, zone);
    }
    String time = text.matches("(?s)\\d.*") ? text : ("00:00:00" + text).strip();
    Matcher offset = ZONE_AT_END.matcher(time);
    if (offset.find() && offset.group(2) != null) {
      time = offset.replaceFirst("$1:$2$3");
    }
    OffsetDateTime moment;
    try {
      ZoneId assumed =
          type.kind() == TypeKind.TIMESTAMP_TZ || type.kind() == TypeKind.TIME_TZ
              ? zone
              : ZoneOffset.UTC;
      moment = (OffsetDateTime) convert(day + " " + time, DataType.TIMESTAMP_TZ, assumed);
    } catch (DbException e) {
      throw SqlState.INVALID_DATETIME.error(
          Literals.excerpt(written) + " is not a valid " + PgType.toSql(type, false), e);
    }
    return switch (type.kind()) {
      case DATE -> moment.toLocalDate();
      case TIME -> moment.toLocalTime();
      case TIME_TZ -> moment.toOffsetTime();
      case TIMESTAMP -> moment.toLocalDateTime();
      default -> moment;
    };
  }

  public static String format(Object value, DataType type, ZoneId zone) {
    if (value instanceof Boolean truth) {
      return truth ? "t" : "f";
    } else if (value instanceof BigDecimal number) {
      return number.toPlainString();
    } else if (value instanceof Double || value instanceof Float) {
      return approximate((Number) value, type);
    } else if (value instanceof byte[] bytes) {
      return "\\x" + HexFormat.of().formatHex(bytes);
    } else if (value instanceof LocalDate date) {
      return dated(date, "");
    } else if (value instanceof LocalTime time) {
      return time(time);
    } else if (value instanceof LocalDateTime local) {
      return dated(local.toLocalDate(), " " + time(local.toLocalTime()));
    } else if (value instanceof OffsetDateTime moment) {
      OffsetDateTime local = moment.atZoneSameInstant(zone).toOffsetDateTime();
      return dated(
          local.toLocalDate(), " " + time(local.toLocalTime()) + offset(local.getOffset()));
    } else if (value instanceof OffsetTime time) {
      return time(time.toLocalTime()) + offset(time.getOffset());
    } else if (value instanceof Interval interval) {
      return PgIntervals.format(interval);
    } else if (value instanceof RowValue row) {
      return row(row.fields(), type, zone);
    } else if (value instanceof Object[] elements) {
      DataType inner = innermost(type);
      return PgType.of(type).isVector()
          ? Joiner.on(' ').join(elements)
          : PgArrays.format(elements, element -> format(element, inner, zone));
    }
    return value instanceof String text ? Padding.shown(text, type) : value.toString();
  }

  private static String row(@Nullable Object[] fields, DataType type, ZoneId zone) {
    StringJoiner out = new StringJoiner(",", "(", ")");
    for (int i = 0; i < fields.length; i++) {
      Object field = fields[i];
      String text = field == null ? "" : format(field, type.fields().get(i), zone);
      out.add(
          field != null && (text.isEmpty() || QUOTED_IN_ROW.matchesAnyOf(text))
              ? '"' + text.replace("\\", "\\\\").replace("\"", "\"\"") + '"'
              : text);
      Conversions.checkLength(out.length());
    }
    return out.toString();
  }

  static DataType innermost(DataType type) {
    return type.kind() == TypeKind.ARRAY ? innermost(type.elementType()) : type;
  }

  private static String approximate(Number value, DataType type) {
    if (!Double.isFinite(value.doubleValue())) {
      return value.toString();
    }
    BigDecimal number = new BigDecimal(Conversions.toText(value, type)).stripTrailingZeros();
    int exponent = number.precision() - number.scale() - 1;
    if (exponent >= -4 && exponent < (value instanceof Float ? REAL_DIGITS : DOUBLE_DIGITS)) {
      return number.toPlainString();
    }
    return number.scaleByPowerOfTen(-exponent).toPlainString()
        + (exponent < 0 ? "e-" : "e+")
        + padded(Math.abs(exponent), 2);
  }

  private static String dated(LocalDate date, String time) {
    int year = date.getYear();
    return padded(year > 0 ? year : 1 - year, 4)
        + '-'
        + padded(date.getMonthValue(), 2)
        + '-'
        + padded(date.getDayOfMonth(), 2)
        + time
        + (year > 0 ? "" : " BC");
  }

  /** PostgreSQL has no digits past the microsecond. */
  static String time(LocalTime time) {
    String whole =
        padded(time.getHour(), 2)
            + ':'
            + padded(time.getMinute(), 2)
            + ':'
            + padded(time.getSecond(), 2);
    int micros = time.getNano() / 1_000;
    return micros == 0
        ? whole
        : whole + '.' + CharMatcher.is('0').trimTrailingFrom(padded(micros, 6));
  }

  private static String offset(ZoneOffset offset) {
    String text = offset.getId();
    return offset.getTotalSeconds() == 0
        ? "+00"
        : offset.getTotalSeconds() % 3_600 == 0 ? text.substring(0, 3) : text;
  }

  private static String padded(int number, int width) {
    return Strings.padStart(Integer.toString(number), width, '0');
  }
}
