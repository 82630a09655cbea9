package io.dgcc.engine.function.format;

import com.google.common.base.Strings;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.type.Literals;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The number formats of TO_CHAR, such as {@code FM9,990.00}. */
final class NumberTemplate {
  private static final Pattern TEMPLATE =
      Pattern.compile(
          "(FM)?(?<lead>S?\\$?)(?<whole>[09][09,]*+)?(?:(?<point>\\.)(?<fraction>[09]*+))?(?<trail>S|MI|PR|)");

  private NumberTemplate() {}

  /** The number, without a zero before its point unless it is negative. */
  static String shortest(BigDecimal number) {
    return number.toPlainString().replaceFirst("^0\\.", ".");
  }

  static String format(BigDecimal number, String template) {
    Matcher parts =
        TEMPLATE.matcher(template.toUpperCase(Locale.ROOT).replace('G', ',').replace('D', '.'));
    if (template.isEmpty() || !parts.matches()) {
      throw DbException.unsupported("The number format " + Literals.excerpt(template));
    }
    boolean padded = parts.group(1) == null;
    String whole = Strings.nullToEmpty(parts.group("whole"));
    String point = Strings.nullToEmpty(parts.group("point"));
    String fraction = Strings.nullToEmpty(parts.group("fraction"));
    String currency = parts.group("lead").replace("S", "");
    int width = 1 + currency.length() + whole.length() + point.length() + fraction.length();

    BigDecimal rounded = number.setScale(fraction.length(), RoundingMode.HALF_UP);
    String digits = rounded.unscaledValue().abs().toString();
    int firstZero = whole.indexOf('0');
    int leastWhole =
        firstZero >= 0 ? places(whole.substring(firstZero)) : rounded.signum() == 0 ? 1 : 0;
    digits = Strings.padStart(digits, leastWhole + fraction.length(), '0');
    int split = digits.length() - fraction.length();
    if (split > places(whole)) {
      return "#".repeat(width);
    }
    int end =
        padded
            ? digits.length()
            : split
                + Math.max(
                    Math.min(number.scale(), fraction.length()), fraction.lastIndexOf('0') + 1);
    String unsigned =
        currency
            + grouped(digits.substring(0, split), whole)
            + point
            + digits.substring(split, end);
    boolean negative = rounded.signum() < 0;
    String space = padded ? " " : "";
    String text =
        switch ((rounded.signum() != 0 || parts.group("trail").equals("PR"))
            ? parts.group("trail")
            : "") {
          case "S" -> unsigned + (negative ? "-" : "+");
          case "MI" -> unsigned + (negative ? "-" : space);
          case "PR" -> negative ? "<" + unsigned + ">" : space + unsigned + space;
          default ->
              (negative
                      ? "-"
                      : (rounded.signum() != 0 && parts.group("lead").startsWith("S")) ? "+" : "")
                  + unsigned;
        };
    return padded ? Strings.padStart(text, width, ' ') : text;
  }

  private static int places(String template) {
    return template.replace(",", "").length();
  }

  private static String grouped(String digits, String template) {
    StringBuilder reversed = new StringBuilder();
    int left = digits.length();
    for (int i = template.length() - 1; left > 0; i--) {
      reversed.append(template.charAt(i) == ',' ? ',' : digits.charAt(--left));
    }
    return reversed.reverse().toString();
  }
}
