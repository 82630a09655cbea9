package io.dgcc.cli.csv;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Literals;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.format.SignStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads dates, times and timestamps. ISO's spelling is always understood, and some others beside
 * it.
 */
final class DateText {
  private static final int FIRST_SHORT_YEAR = 1969;
  private static final int LONGEST_TEXT = 64;
  private static final List<String> UNAMBIGUOUS =
      List.of(
          "yyyy/m/d",
          "yyyy.m.d",
          "yyyy-m-d",
          "d.m.yyyy",
          "d mmm yyyy",
          "d-mmm-yyyy",
          "d mmmm yyyy",
          "mmm d, yyyy",
          "mmmm d, yyyy",
          "mmm d yyyy");
  private static final Pattern TIME =
      Pattern.compile(
          "(?i)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?[ \u202F]?([AP]M)?(Z|UTC|[-+]\\d\\d(?::?\\d\\d){0,2})?");
  private static final Pattern SHORT_YEAR =
      Pattern.compile(
          "(\\d\\d?/\\d\\d?/|\\d\\d\\.\\d\\d\\.|\\d\\d?[- ]\\p{Alpha}{3}[- ])\\d\\d( \\d\\d?:.*)?");

  private static final Pattern MAY_BE_DATE =
      Pattern.compile(
          "(?:\\d\\d?[-/. ]{0,2}\\p{Alpha}{3,9}[-/. ]?|(?:\\d\\d?|\\p{Alpha}{3,9})[-/. ]\\d\\d?[-/., ]{1,2})\\d\\d");

  static final DateText ISO = new DateText(List.of());
  static final DateText DAY_FIRST = usual("d/m/yyyy", "d-m-yyyy");
  static final DateText MONTH_FIRST = usual("m/d/yyyy", "m-d-yyyy");

  /** The spellings that a message may suggest, by their formats. Few imports need them. */
  private static final class Suggested {
    static final ImmutableMap<String, DateText> FORMATS =
        Maps.toMap(
            Stream.concat(
                    Stream.of("/", "-", ".", " ")
                        .flatMap(
                            sign ->
                                Stream.of(
                                        "dd_mm_", "mm_dd_", "d_mmm_", "d_mmmm_", "mmm_d_",
                                        "mmmm_d_")
                                    .map(start -> start.replace("_", sign))),
                    Stream.of("mmm d, ", "mmmm d, ", "d. mmm ", "d. mmmm ", "dmmm"))
                .flatMap(start -> Stream.of(start + "yy", start + "yyyy"))
                .iterator(),
            format -> new DateText(List.of(format)));
  }

  private final List<DateTimeFormatter> formats;

  private DateText(List<String> formats) {
    this.formats = formats.stream().map(DateText::formatter).toList();
  }

  private static DateText usual(String... formats) {
    return new DateText(Stream.concat(Stream.of(formats), UNAMBIGUOUS.stream()).toList());
  }

  /** Dates in the user's formats, or else in a spelling that cannot be mistaken for theirs. */
  static DateText of(List<String> formats) {
    return new DateText(
        Stream.concat(
                formats.stream().map(DateText::checked),
                UNAMBIGUOUS.stream().filter(format -> format.contains("mmm")))
            .toList());
  }

  /** Those of the formats, or of all that may be suggested if null, that read this date. */
  static List<String> fitting(String text, @Nullable List<String> formats) {
    if (!MAY_BE_DATE.matcher(text).lookingAt()) {
      return List.of();
    }
    return (formats == null ? Suggested.FORMATS.keySet() : formats)
        .stream()
            .filter(format -> requireNonNull(Suggested.FORMATS.get(format)).read(text) != null)
            .toList();
  }

  /** The options that name these formats. May is both a month's short name and its long one. */
  static String advice(List<String> formats) {
    return formats.stream()
            .filter(
                format ->
                    !format.contains("mmmm") || !formats.contains(format.replace("mmmm", "mmm")))
            .map(format -> ImportOptions.typed("--date-format", format))
            .collect(Collectors.joining(" or "))
        + (formats.get(0).endsWith("yyyy") ? "" : ", for years from 1969 to 2068");
  }

  /** A time may follow a date in any case, so the format's is dropped. */
  private static String checked(String format) {
    String date = format.toLowerCase(Locale.ROOT).replaceFirst("( |'?t'?)h.*", "");
    if (!date.matches("([^\\p{Alpha}]*(d{1,2}|m{1,4}|yy|yyyy)){3}[^\\p{Alpha}]*")
        || !Stream.of("d", "m", "y").allMatch(date::contains)) {
      throw SqlState.INVALID_VALUE.error(
          "--date-format must have d, m and yy or yyyy, as dd/mm/yyyy has, not "
              + Literals.excerpt(format));
    }
    return date;
  }

  private static DateTimeFormatter formatter(String format) {
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    int leastDigits = format.matches("[dmy]+") ? 2 : 1;
    for (Matcher part = Pattern.compile("d+|m+|y+|.").matcher(format); part.find(); ) {
      switch (part.group()) {
        case "d", "dd" ->
            builder.appendValue(ChronoField.DAY_OF_MONTH, leastDigits, 2, SignStyle.NOT_NEGATIVE);
        case "m", "mm" ->
            builder.appendValue(ChronoField.MONTH_OF_YEAR, leastDigits, 2, SignStyle.NOT_NEGATIVE);
        case "mmm", "mmmm" -> builder.appendPattern(part.group().toUpperCase(Locale.ROOT));
        case "yy" -> builder.appendValueReduced(ChronoField.YEAR, 2, 2, FIRST_SHORT_YEAR);
        case "yyyy" -> builder.appendValue(ChronoField.YEAR, 4);
        default -> builder.appendLiteral(part.group());
      }
    }
    return builder.toFormatter(Locale.US).withResolverStyle(ResolverStyle.STRICT);
  }

  /** Whether the text looks like a date whose century is left out. */
  static boolean hasShortYear(String text) {
    return SHORT_YEAR.matcher(text).matches();
  }

  static boolean startsAsIso(String text) {
    return NumberText.afterDigits(text, 0) == 4
        && text.startsWith("-", 4)
        && NumberText.afterDigits(text, 5) == 7
        && text.startsWith("-", 7)
        && NumberText.afterDigits(text, 8) == 10;
  }

  /** A date, a time, or a timestamp with or without an offset; null if the text is none of them. */
  @Nullable Temporal read(String text) {
    if (text.length() > LONGEST_TEXT) {
      return null;
    }
    try {
      if (startsAsIso(text)) {
        return withTime(
            LocalDate.of(
                Integer.parseInt(text, 0, 4, 10),
                Integer.parseInt(text, 5, 7, 10),
                Integer.parseInt(text, 8, 10, 10)),
            text.substring(10));
      }
      for (DateTimeFormatter format : formats) {
        ParsePosition reach = new ParsePosition(0);
        // A format with a short year must not take the first half of a long one.
        if (format.parseUnresolved(text, reach) != null
            && NumberText.afterDigits(text, reach.getIndex()) == reach.getIndex()) {
          ParsePosition end = new ParsePosition(0);
          return withTime(LocalDate.from(format.parse(text, end)), text.substring(end.getIndex()));
        }
      }
      Matcher time = TIME.matcher(text);
      return time.matches() && time.group(6) == null ? timeOf(time) : null;
    } catch (DateTimeException outOfRange) {
      return null;
    }
  }

  private static @Nullable Temporal withTime(LocalDate date, String rest) {
    if (rest.isEmpty()) {
      return date;
    }
    Matcher time = TIME.matcher(rest).region(rest.startsWith(", ") ? 2 : 1, rest.length());
    if (" T,".indexOf(rest.charAt(0)) < 0 || !time.matches()) {
      return null;
    }
    LocalDateTime local = date.atTime(timeOf(time));
    String zone = time.group(6);
    return zone == null
        ? local
        : local.atOffset(Character.isLetter(zone.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(zone));
  }

  private static LocalTime timeOf(Matcher time) {
    int hour = Integer.parseInt(time.group(1));
    if (time.group(5) != null) {
      hour =
          ChronoField.CLOCK_HOUR_OF_AMPM.checkValidIntValue(hour) % 12
              + (time.group(5).equalsIgnoreCase("PM") ? 12 : 0);
    }
    return LocalTime.of(
        hour,
        Integer.parseInt(time.group(2)),
        time.group(3) == null ? 0 : Integer.parseInt(time.group(3)),
        time.group(4) == null ? 0 : Integer.parseInt(Strings.padEnd(time.group(4), 9, '0')));
  }
}
