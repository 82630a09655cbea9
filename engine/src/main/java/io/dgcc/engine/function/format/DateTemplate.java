package io.dgcc.engine.function.format;

import com.google.common.base.Ascii;
import com.google.common.base.Strings;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.Literals;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.format.SignStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.IsoFields;
import java.time.temporal.JulianFields;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The date formats of TO_CHAR and TO_DATE, such as {@code YYYY-MM-DD HH24:MI:SS}. */
final class DateTemplate {
  private static final Pattern ELEMENT =
      Pattern.compile(
          "(?i)\"[^\"]*+\"|[^A-Z\"]|F[MX]|FF[1-9]?|S?YYYY|Y,YYY|Y{1,3}|IW|IY{0,3}|RRRR|R[RM]|MONTH|MON|MM|MI|DDD|DD|DAY|D[YLS]?"
              + "|HH24|HH12|HH|SSSSS|SS(?!S)|[AP]M|[AP]\\.M\\.|AD|BC|A\\.D\\.|B\\.C\\.|Q|WW?|J|X|TS|TZH:TZM|TZ[HM]");

  /** Java's pattern for each element that has one. */
  private static final ImmutableMap<String, String> PATTERNS =
      ImmutableMap.<String, String>builder()
          .put("YYYY", "uuuu")
          .put("SYYYY", "uuuu")
          .put("RRRR", "uuuu")
          .put("RR", "uu")
          .put("AD", "G")
          .put("BC", "G")
          .put("X", ".")
          .put("DS", "MM/dd/uuuu")
          .put("DL", "EEEE, MMMM d, uuuu")
          .put("TS", "h:mm:ss a")
          .put("TZH:TZM", "xxx")
          .put("YY", "uu")
          .put("Q", "Q")
          .put("MM", "MM")
          .put("MON", "MMM")
          .put("MONTH", "MMMM")
          .put("DDD", "D")
          .put("DD", "dd")
          .put("D", "e")
          .put("DY", "EEE")
          .put("DAY", "EEEE")
          .put("HH24", "HH")
          .put("HH12", "hh")
          .put("HH", "hh")
          .put("MI", "mm")
          .put("SS", "ss")
          .put("AM", "a")
          .put("PM", "a")
          .build();

  private static final ImmutableList<String> ROMAN_MONTHS =
      ImmutableList.of("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII");

  private static final int LONGEST_NAME = 9;

  private DateTemplate() {}

  static String format(ZonedDateTime moment, String template) {
    StringBuilder out = new StringBuilder();
    boolean padded = true;
    for (String element : elements(template)) {
      String upper = element.toUpperCase(Locale.ROOT);
      if (upper.equals("FM")) {
        padded = !padded;
      } else if (Ascii.isUpperCase(upper.charAt(0))) {
        String written = written(moment, upper);
        String text =
            upper.equals("DL") || upper.equals("TS") ? written : inCaseOf(element, written);
        out.append(
            padded && (upper.equals("MONTH") || upper.equals("DAY"))
                ? Strings.padEnd(text, LONGEST_NAME, ' ')
                : text);
      } else {
        out.append(literal(element));
      }
    }
    return out.toString();
  }

  /** The elements that can only be written, and then the others. */
  private static String written(ZonedDateTime moment, String element) {
    int offsetMinutes = moment.getOffset().getTotalSeconds() / 60;
    return switch (element) {
      case "Y", "YYY" -> lastDigits(moment.getYear(), element.length());
      case "Y,YYY" -> String.format(Locale.US, "%,d", Math.abs(moment.getYear()));
      case "I", "IY", "IYY" -> lastDigits(moment.get(IsoFields.WEEK_BASED_YEAR), element.length());
      case "A.M.", "P.M.", "A.D.", "B.C." ->
          written(moment, element.replace(".", "")).replaceAll("[A-Z]", "$0.");
      case "RM" -> ROMAN_MONTHS.get(moment.getMonthValue() - 1);
      case "W" -> Integer.toString(moment.get(ChronoField.ALIGNED_WEEK_OF_MONTH));
      case "WW" -> lastDigits(moment.get(ChronoField.ALIGNED_WEEK_OF_YEAR), 2);
      case "J" -> Long.toString(moment.getLong(JulianFields.JULIAN_DAY));
      case "SSSSS" -> Integer.toString(moment.get(ChronoField.SECOND_OF_DAY));
      case "TZH" -> (offsetMinutes < 0 ? "-" : "+") + lastDigits(offsetMinutes / 60, 2);
      case "TZM" -> lastDigits(offsetMinutes % 60, 2);
      default ->
          append(new DateTimeFormatterBuilder(), element, false)
              .toFormatter(Locale.US)
              .format(moment);
    };
  }

  private static String lastDigits(int number, int count) {
    String digits = Strings.padStart(Integer.toString(Math.abs(number)), count, '0');
    return digits.substring(digits.length() - count);
  }

  /** A lenient parser takes short numbers, and any punctuation for any other. */
  static DateTimeFormatter parser(String template, boolean lenient) {
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    if (lenient) {
      builder.parseLenient();
    }
    for (String element : elements(template)) {
      if (lenient && "-/.,:; ".contains(element)) {
        builder.appendPattern("[-][/][.][,][:][;][ ]");
      } else {
        append(builder, element, true);
      }
    }
    return builder.toFormatter(Locale.US).withResolverStyle(ResolverStyle.STRICT);
  }

  private static List<String> elements(String template) {
    List<String> elements = new ArrayList<>();
    Matcher matcher = ELEMENT.matcher(template);
    for (int at = 0; at < template.length(); at = matcher.end()) {
      if (!matcher.region(at, template.length()).lookingAt()) {
        throw DbException.unsupported(
            "The date format element at " + Literals.excerpt(template.substring(at)));
      }
      elements.add(matcher.group());
    }
    return elements;
  }

  @CanIgnoreReturnValue
  private static DateTimeFormatterBuilder append(
      DateTimeFormatterBuilder builder, String element, boolean reading) {
    String upper = element.toUpperCase(Locale.ROOT);
    String pattern = PATTERNS.get(upper);
    if (pattern != null) {
      return builder.appendPattern(pattern);
    } else if (upper.startsWith("FF")) {
      int digits = upper.length() > 2 ? upper.charAt(2) - '0' : 9;
      return builder.appendFraction(
          ChronoField.NANO_OF_SECOND, reading ? 1 : digits, digits, false);
    }
    return switch (upper) {
      case "FM", "FX" -> builder;
      case "IYYY" -> builder.appendValue(IsoFields.WEEK_BASED_YEAR, 4, 10, SignStyle.NORMAL);
      case "IW" -> builder.appendValue(IsoFields.WEEK_OF_WEEK_BASED_YEAR, 2);
      default -> {
        if (Ascii.isUpperCase(upper.charAt(0))) {
          throw DbException.unsupported("Reading the date format element " + element);
        }
        yield builder.appendLiteral(literal(element));
      }
    };
  }

  private static String literal(String element) {
    return element.replace("\"", "");
  }

  /** A name is written as its element is: MON gives JAN, Mon gives Jan and mon gives jan. */
  private static String inCaseOf(String element, String text) {
    if (text.isEmpty() || Ascii.isLowerCase(element.charAt(0))) {
      return text.toLowerCase(Locale.ROOT);
    }
    return element.length() > 1 && Ascii.isLowerCase(element.charAt(1))
        ? text.charAt(0) + text.substring(1).toLowerCase(Locale.ROOT)
        : text.toUpperCase(Locale.ROOT);
  }
}
