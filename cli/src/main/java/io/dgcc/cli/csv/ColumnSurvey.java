package io.dgcc.cli.csv;

import io.dgcc.cli.csv.NumberText.Mark;
import io.dgcc.cli.csv.Rivals.Proof;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.TypeKind;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the values of one column of a file have in common. */
final class ColumnSurvey {
  /**
   * How many values are looked at in a column that is known to be text, to see if it nearly is not.
   */
  private static final int PATIENCE = 100;

  private static final int WHOLE_DIGITS = 18;
  private static final int DECIMAL_DIGITS = 38;

  private enum Family {
    BOOLEAN,
    NUMBER,
    DATE,
    TIME,
    OFFSET,
    SHORT_YEAR,
    TEXT
  }

  /** The most digits before and after the decimal mark. */
  private static final class Digits {
    int whole;
    int scale;
  }

  final Rivals marks = new Rivals();
  final Rivals orders = new Rivals();
  private final @Nullable DataType declared;
  private final @Nullable DateText givenDates;
  private final EnumMap<Family, Rivals.Witness> firsts = new EnumMap<>(Family.class);
  private final Digits withPoint = new Digits();
  private final Digits withComma = new Digits();
  private int seen;
  private int typed;
  private boolean floating;
  private boolean hasTime;
  private boolean hasNanos;
  private final Header.Units units;

  /** The first value that is read only with an option, and the formats that fit all such dates. */
  private Rivals.@Nullable Witness unread;

  private @Nullable List<String> formats;

  /** The first amount, while every text is one in its unit or in some currency. */
  private @Nullable Amount amount;

  private boolean hasPercent;

  ColumnSurvey(Header.Field field, @Nullable DateText givenDates) {
    this.declared = field.type();
    this.units = field.units();
    this.givenDates = givenDates;
  }

  /** Whether more values could change anything. */
  boolean isCurious() {
    if (declared != null) {
      return declared.kind().isNumeric()
          ? marks.proven() == Proof.NONE
          : FieldReader.hasDate(declared) && givenDates == null && orders.proven() == Proof.NONE;
    }
    return seen < PATIENCE
        || !firsts.containsKey(Family.TEXT)
        || amount != null
        || !formats().isEmpty();
  }

  /** Takes a value that is not missing. {@code isText} says that its quotes declare it text. */
  void see(long line, String text, boolean isText) {
    Amount given = units == Header.Units.KEPT ? null : Amount.of(text);
    hasPercent |= given != null && given.isPercent();
    Family family =
        isText && declared == null && units == Header.Units.KEPT
            ? Family.TEXT
            : familyOf(line, given == null ? text : given.number());
    if (family == Family.TEXT || family == Family.SHORT_YEAR) {
      seeUnread(line, text, isText && declared == null);
    }
    if (seen < PATIENCE) {
      seen++;
      typed += family == Family.TEXT ? 0 : 1;
    }
    if (!firsts.containsKey(family)) {
      firsts.put(family, new Rivals.Witness(line, text));
    }
  }

  private void seeUnread(long line, String text, boolean isText) {
    if (unread == null) {
      unread = new Rivals.Witness(line, text);
      amount = Amount.of(text);
    } else if (amount != null) {
      Amount next = Amount.of(text);
      if (next == null
          || !(next.unit().equals(amount.unit()) || (next.isMoney() && amount.isMoney()))) {
        amount = null;
      }
    }
    if (formats == null || !formats.isEmpty()) {
      formats = isText ? List.of() : DateText.fitting(text, formats);
    }
  }

  /** The formats that would read all the dates that are not read now. */
  List<String> formats() {
    return formats == null ? List.of() : formats;
  }

  /** Why a new column is text though its values look like something else, or null. */
  @Nullable String whyText(String column) {
    Rivals.Witness misfit = misfit();
    if (unread != null && amount != null && holdsOnly(Family.NUMBER, Family.TEXT)) {
      return "because of the unit in " + unread + "; " + amount.advice(column);
    } else if (unread != null
        && !formats().isEmpty()
        && holdsOnly(Family.DATE, Family.TEXT, Family.SHORT_YEAR)) {
      return "because of " + unread + "; for dates, add " + DateText.advice(formats());
    } else if (misfit != null) {
      return "because of " + misfit;
    } else if (holdsOnly(Family.NUMBER) && marks.isContradicted()) {
      return "because some of its numbers have a decimal point and some a decimal comma";
    }
    return holdsOnly(Family.DATE) && orders.isContradicted()
        ? "because some of its dates start with the day and some with the month"
        : null;
  }

  private boolean holdsOnly(Family... families) {
    return List.of(families).containsAll(firsts.keySet());
  }

  private Family familyOf(long line, String text) {
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Family.BOOLEAN;
    } else if (NumberText.isSpecial(text)) {
      floating = true;
      return Family.NUMBER;
    }
    boolean iso = DateText.startsAsIso(text);
    Temporal given = givenDates == null ? null : givenDates.read(text);
    if (!iso && given == null) {
      String point = NumberText.read(text, Mark.POINT);
      String comma =
          text.equals(point) && text.indexOf('.') < 0 ? point : NumberText.read(text, Mark.COMMA);
      if (point != null || comma != null) {
        marks.see(line, text, point, comma);
        return measure(text, point, withPoint) && measure(text, comma, withComma)
            ? Family.NUMBER
            : Family.TEXT;
      }
    }
    if (iso || givenDates != null) {
      return familyOf(iso ? DateText.ISO.read(text) : given);
    }
    Temporal dayFirst = DateText.DAY_FIRST.read(text);
    Temporal monthFirst = DateText.MONTH_FIRST.read(text);
    orders.see(line, text, dayFirst, monthFirst);
    return DateText.hasShortYear(text)
        ? Family.SHORT_YEAR
        : familyOf(dayFirst != null ? dayFirst : monthFirst);
  }

  private Family familyOf(@Nullable Temporal value) {
    if (value == null) {
      return Family.TEXT;
    } else if (value instanceof LocalDate) {
      return Family.DATE;
    }
    hasTime = true;
    hasNanos |= value.get(ChronoField.NANO_OF_SECOND) % 1_000 != 0;
    return value instanceof LocalTime
        ? Family.TIME
        : value instanceof OffsetDateTime ? Family.OFFSET : Family.DATE;
  }

  /**
   * Notes a number's digits. Returns false if it is more likely a code, such as 007, +4930123 or
   * 12E3.
   */
  private boolean measure(String written, @Nullable String number, Digits digits) {
    if (number == null) {
      return true;
    }
    int start = number.startsWith("-") || number.startsWith("+") ? 1 : 0;
    int end = NumberText.afterDigits(number, start);
    int last = number.startsWith(".", end) ? NumberText.afterDigits(number, end + 1) : end;
    digits.whole = Math.max(digits.whole, end - start);
    digits.scale = Math.max(digits.scale, last - end - 1);
    floating |= last < number.length();
    if (last - start > DECIMAL_DIGITS) {
      return false;
    } else if (units != Header.Units.KEPT) {
      return true;
    } else if (end - start > 1 && number.charAt(start) == '0') {
      return false;
    }
    boolean signedOddly =
        written.startsWith("+") || written.startsWith("(") || written.endsWith("-");
    boolean bareExponent = last < number.length() && Character.isDigit(number.charAt(last + 1));
    return last > end || !(signedOddly || bareExponent || end - start > WHOLE_DIGITS + 1);
  }

  /** Whether a new column for these values would hold numbers. */
  boolean isNumbers() {
    return declared != null
        ? declared.kind().isNumeric()
        : firsts.keySet().equals(Set.of(Family.NUMBER)) && !marks.isContradicted();
  }

  boolean isDates() {
    return declared != null
        ? FieldReader.hasDate(declared)
        : (firsts.keySet().equals(Set.of(Family.DATE))
                || firsts.keySet().equals(Set.of(Family.OFFSET)))
            && !orders.isContradicted();
  }

  /** The first date without a century, in a column that holds dates and nothing else. */
  Rivals.@Nullable Witness shortYear() {
    return (declared != null ? isDates() : holdsOnly(Family.DATE, Family.SHORT_YEAR))
        ? firsts.get(Family.SHORT_YEAR)
        : null;
  }

  /** In a column that is mostly not text, a value that makes it text. */
  Rivals.@Nullable Witness misfit() {
    if (2 * typed <= seen || firsts.size() < 2) {
      return null;
    }
    return firsts.containsKey(Family.TEXT)
        ? firsts.get(Family.TEXT)
        : Collections.max(firsts.values(), Comparator.comparingLong(Rivals.Witness::line));
  }

  /** The type of a new column. It is wide, since more rows will come. */
  DataType type(Mark mark) {
    Digits digits = mark == Mark.POINT ? withPoint : withComma;
    int scale = digits.scale + (hasPercent && units == Header.Units.PERCENT_DIVIDES ? 2 : 0);
    int whole = digits.whole;
    if (isNumbers()) {
      if (floating) {
        return DataType.DOUBLE;
      }
      return scale == 0 && whole <= WHOLE_DIGITS
          ? DataType.BIGINT
          : DataType.decimal(
              whole + scale <= WHOLE_DIGITS - 2
                  ? WHOLE_DIGITS
                  : Math.max(DECIMAL_DIGITS, whole + scale),
              scale);
    } else if (isDates()) {
      return hasTime
          ? DataType.dateTime(
              firsts.containsKey(Family.OFFSET) ? TypeKind.TIMESTAMP_TZ : TypeKind.TIMESTAMP,
              hasNanos ? 9 : 6)
          : DataType.DATE;
    } else if (firsts.keySet().equals(Set.of(Family.TIME))) {
      return DataType.dateTime(TypeKind.TIME, hasNanos ? 9 : 6);
    }
    return firsts.keySet().equals(Set.of(Family.BOOLEAN)) ? DataType.BOOLEAN : DataType.VARCHAR;
  }
}
