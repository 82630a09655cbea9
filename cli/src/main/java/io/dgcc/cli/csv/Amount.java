package io.dgcc.cli.csv;

import io.dgcc.cli.csv.NumberText.Mark;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number with a currency, a percent sign or a unit beside it, such as $4.50, 5% or 12 kg.
 *
 * @param number the text without the unit, which {@link NumberText} reads
 */
record Amount(String number, String unit) {
  private static final int LONGEST_TEXT = 64;
  private static final Pattern BEFORE =
      Pattern.compile(
          "([-+\u2212(]?)\\h*(?<unit>[A-Z]{0,3}\\p{Sc}|%|(?:[A-Z]{3}|kr\\.?|Fr\\.)(?=\\h))\\h*([^\\p{L}]+)");
  private static final Pattern AFTER =
      Pattern.compile(
          "([^\\p{L}]*\\d)\\h*(?<unit>[A-Z]{0,3}\\p{Sc}|%|[\\p{L}°][\\p{L}²³/.]{0,5})([-)]?)");

  /** The amount in a text, or null if it holds no number with a unit. */
  static @Nullable Amount of(String text) {
    if (text.length() > LONGEST_TEXT) {
      return null;
    }
    Matcher parts = BEFORE.matcher(text);
    if (!parts.matches() && !parts.usePattern(AFTER).matches()) {
      return null;
    }
    String number = parts.group(1) + parts.group(3);
    if (number.equals("-")) {
      // A spreadsheet's accounting format shows zero as a dash.
      return new Amount("0", parts.group("unit"));
    }
    return NumberText.read(number, Mark.POINT) == null
            && NumberText.read(number, Mark.COMMA) == null
        ? null
        : new Amount(number, parts.group("unit"));
  }

  /** The text without its unit, if it is an amount. */
  static String bare(String text) {
    Amount amount = of(text);
    return amount == null ? text : amount.number;
  }

  boolean isMoney() {
    return Character.getType(unit.charAt(unit.length() - 1)) == Character.CURRENCY_SYMBOL;
  }

  boolean isPercent() {
    return unit.equals("%");
  }

  /** Says which options make numbers of such values. */
  String advice(String column) {
    String advice = ImportOptions.naming("--number", column) + " drops the " + unit;
    return isPercent()
        ? advice + ", and " + ImportOptions.naming("--fraction", column) + " divides by 100 too"
        : advice;
  }
}
