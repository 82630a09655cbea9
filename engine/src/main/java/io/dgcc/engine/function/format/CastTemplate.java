package io.dgcc.engine.function.format;

import com.google.common.base.Strings;
import io.dgcc.engine.expr.Expr;
import io.dgcc.engine.function.apply.Application;
import io.dgcc.engine.function.apply.HostDependent;
import io.dgcc.engine.function.apply.Moments;
import io.dgcc.engine.function.apply.Operands;
import io.dgcc.engine.function.convert.Casts;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Literals;
import io.dgcc.storage.type.TypeKind;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The SQL standard's templates, for {@code CAST(.. FORMAT ..)}. */
public final class CastTemplate {
  private static final Pattern ELEMENT =
      Pattern.compile(
          "[-./,';: ]|Y{1,4}|RRRR|RR|MM|DDD|DD|HH24|HH12|HH|MI|SSSSS|SS|FF[1-9]|[AP]\\.M\\.|TZ[HMS]");
  private static final int NANO_DIGITS = 9;
  private static final int CENTURY = 100;

  private final String template;
  private final List<String> elements = new ArrayList<>();

  private CastTemplate(Operands a, TypeKind kind) {
    template = FormatFunction.pattern(a).toUpperCase(Locale.ROOT);
    Matcher element = ELEMENT.matcher(template);
    List<String> fields = new ArrayList<>();
    for (int at = 0; at < template.length(); at = element.end()) {
      if (!element.region(at, template.length()).lookingAt()) {
        throw invalid("has an unknown element");
      }
      elements.add(element.group());
      String field = fieldOf(element.group());
      if (!field.isEmpty() && (fields.contains(field) || !has(kind, field))) {
        throw invalid("has " + element.group() + " twice, or for a type without it");
      }
      fields.add(field);
    }
    boolean clash =
        (fields.contains("DDD") && (fields.contains("MM") || fields.contains("DD")))
            || (fields.contains("SSSSS")
                && (fields.contains("HH") || fields.contains("MI") || fields.contains("SS")))
            || fields.contains("PM") != (fields.contains("HH") && !elements.contains("HH24"));
    if (clash) {
      throw invalid("has elements that do not go together");
    }
  }

  /** The cast of a first operand by the template that is the second. */
  public static Expr cast(Application call, DataType to) {
    TypeKind from = call.kind(0);
    Expr converted;
    if (from == TypeKind.NULL) {
      converted = call.alwaysNull(to);
    } else if (from.isDateTime() && to.kind().isText()) {
      converted = call.strict(DataType.VARCHAR, a -> new CastTemplate(a, from).write(a.get(0)));
    } else if (from.isText() && to.kind().isDateTime()) {
      converted =
          call.strict(
              DataType.dateTime(to.kind(), NANO_DIGITS),
              a -> new CastTemplate(a, to.kind()).read(a, to.kind()));
    } else {
      throw SqlState.WRONG_OPERAND_TYPE.error(
          "CAST with FORMAT goes between a string and a date or time, not from "
              + call.type(0)
              + " to "
              + to);
    }
    return Casts.cast(new HostDependent(converted), to);
  }

  /** One name for the elements that give the same field; empty for a delimiter. */
  private static String fieldOf(String element) {
    return switch (element.charAt(0)) {
      case 'Y', 'R' -> "Y";
      case 'H' -> "HH";
      case 'F' -> "FF";
      case 'A', 'P' -> "PM";
      default -> element.length() == 1 ? "" : element;
    };
  }

  private static boolean has(TypeKind kind, String field) {
    return switch (field) {
      case "Y", "MM", "DD", "DDD" -> !kind.isTimeOfDay();
      case "TZH", "TZM", "TZS" -> kind == TypeKind.TIME_TZ || kind == TypeKind.TIMESTAMP_TZ;
      default -> kind != TypeKind.DATE;
    };
  }

  private static int width(String element) {
    return switch (fieldOf(element)) {
      case "Y", "DDD", "SSSSS" -> element.length();
      case "FF" -> element.charAt(2) - '0';
      default -> 2;
    };
  }

  private String write(Object value) {
    LocalDateTime local = Moments.local(value);
    int offset =
        Objects.requireNonNullElse(Moments.offset(value), ZoneOffset.UTC).getTotalSeconds();
    StringBuilder out = new StringBuilder();
    for (String element : elements) {
      int width = width(element);
      out.append(
          switch (fieldOf(element)) {
            case "" -> element;
            case "Y" ->
                width == 4
                    ? (local.getYear() < 0 ? "-" : "") + digits(local.getYear(), width)
                    : digits(local.getYear() % (int) StrictMath.pow(10, width), width);
            case "MM" -> digits(local.getMonthValue(), width);
            case "DD" -> digits(local.getDayOfMonth(), width);
            case "DDD" -> digits(local.getDayOfYear(), width);
            case "HH" ->
                digits(
                    element.equals("HH24") ? local.getHour() : (local.getHour() + 11) % 12 + 1,
                    width);
            case "MI" -> digits(local.getMinute(), width);
            case "SS" -> digits(local.getSecond(), width);
            case "SSSSS" -> digits(local.toLocalTime().toSecondOfDay(), width);
            case "FF" -> digits(local.getNano(), NANO_DIGITS).substring(0, width);
            case "PM" -> local.getHour() < 12 ? "A.M." : "P.M.";
            case "TZH" -> (offset < 0 ? "-" : "+") + digits(offset / 3_600, width);
            case "TZM" -> digits(offset / 60 % 60, width);
            default -> digits(offset % 60, width);
          });
    }
    return out.toString();
  }

  private static String digits(int number, int width) {
    return Strings.padStart(Integer.toString(Math.abs(number)), width, '0');
  }

  private Object read(Operands a, TypeKind kind) {
    Map<String, String> fields = fields(a.text(0));
    LocalDate today = Moments.now(a.frame()).toLocalDate();
    try {
      int year =
          fields.containsKey("Y") ? year(number(fields, "Y", 0), today.getYear()) : today.getYear();
      LocalDate date =
          fields.containsKey("DDD")
              ? LocalDate.ofYearDay(year, number(fields, "DDD", 1))
              : LocalDate.of(
                  year, number(fields, "MM", today.getMonthValue()), number(fields, "DD", 1));
      int sign = fields.getOrDefault("TZH", "").startsWith("-") ? -1 : 1;
      return Moments.of(
          date.atTime(time(fields)),
          kind,
          ZoneOffset.ofHoursMinutesSeconds(
              number(fields, "TZH", 0),
              sign * number(fields, "TZM", 0),
              sign * number(fields, "TZS", 0)));
    } catch (DateTimeException e) {
      throw invalid("does not read " + Literals.excerpt(a.text(0)));
    }
  }

  /** The text of each field. Only one that a delimiter or the end follows may be short. */
  private Map<String, String> fields(String text) {
    StringBuilder pattern = new StringBuilder();
    for (int i = 0; i < elements.size(); i++) {
      String element = elements.get(i);
      boolean delimited = i + 1 == elements.size() || fieldOf(elements.get(i + 1)).isEmpty();
      String digits = "\\d{" + (delimited ? "1," : "") + width(element) + "}";
      pattern.append(
          switch (fieldOf(element)) {
            case "" -> Pattern.quote(element);
            case "PM" -> "(?<PM>[AP])\\.M\\.";
            case "TZH" -> "(?<TZH>[-+ ]?" + digits + ")";
            default ->
                "(?<"
                    + fieldOf(element)
                    + ">"
                    + (delimited && element.equals("YYYY") ? "[-+]?\\d{1,9}" : digits)
                    + ")";
          });
    }
    Matcher found = Pattern.compile(pattern.toString(), Pattern.CASE_INSENSITIVE).matcher(text);
    if (!found.matches()) {
      throw invalid("does not read " + Literals.excerpt(text));
    }
    Map<String, String> fields = new HashMap<>();
    elements.stream()
        .map(CastTemplate::fieldOf)
        .filter(field -> !field.isEmpty())
        .forEach(field -> fields.put(field, found.group(field).trim()));
    return fields;
  }

  /** A short year takes its first digits from this one; for RR, it lies within half a century. */
  private int year(int written, int current) {
    String element =
        elements.stream().filter(each -> fieldOf(each).equals("Y")).findFirst().orElseThrow();
    if (element.startsWith("R") && written < CENTURY) {
      int earliest = current - 49;
      return earliest + Math.floorMod(written - earliest, CENTURY);
    }
    return element.length() == 4
        ? written
        : current - current % (int) StrictMath.pow(10, element.length()) + written;
  }

  private static LocalTime time(Map<String, String> fields) {
    int nanos = Integer.parseInt(Strings.padEnd(fields.getOrDefault("FF", ""), NANO_DIGITS, '0'));
    if (fields.containsKey("SSSSS")) {
      return LocalTime.ofSecondOfDay(number(fields, "SSSSS", 0)).withNano(nanos);
    }
    int hour = number(fields, "HH", 0);
    String half = fields.get("PM");
    if (half != null) {
      hour =
          ChronoField.CLOCK_HOUR_OF_AMPM.checkValidIntValue(hour) % 12
              + (half.equalsIgnoreCase("P") ? 12 : 0);
    }
    return LocalTime.of(hour, number(fields, "MI", 0), number(fields, "SS", 0), nanos);
  }

  private static int number(Map<String, String> fields, String field, int absent) {
    String text = fields.get(field);
    return text == null ? absent : Integer.parseInt(text);
  }

  private DbException invalid(String fault) {
    return SqlState.INVALID_DATETIME_FORMAT.error(
        "The template " + Literals.excerpt(template) + " " + fault);
  }
}
