package io.dgcc.bench.run;

import com.google.common.base.Strings;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A table that reads well in a terminal and can be pasted into a page. */
public final class Markdown {
  private final String title;
  private final List<List<String>> rows = new ArrayList<>();

  public Markdown(String title, String... headings) {
    this.title = title;
    row((Object[]) headings);
  }

  public void row(Object... cells) {
    rows.add(Arrays.stream(cells).map(String::valueOf).toList());
  }

  /** Prints nothing if there are no rows. */
  public void print() {
    if (rows.size() == 1) {
      return;
    }
    int[] widths = new int[rows.get(0).size()];
    Arrays.setAll(
        widths, i -> rows.stream().mapToInt(row -> row.get(i).length()).max().orElseThrow());
    System.out.println("\n### " + title + "\n");
    for (int r = 0; r < rows.size(); r++) {
      List<String> row = rows.get(r);
      printLine(widths, i -> Strings.padEnd(row.get(i), widths[i], ' '));
      if (r == 0) {
        printLine(widths, i -> "-".repeat(widths[i]));
      }
    }
  }

  private static void printLine(int[] widths, IntFunction<String> cell) {
    System.out.println(
        IntStream.range(0, widths.length)
            .mapToObj(cell)
            .collect(Collectors.joining(" | ", "| ", " |")));
  }

  /** A number with about three significant digits, and at least its whole part. */
  public static String number(double value) {
    return String.format(
        Locale.ROOT, value >= 100 || value == 0 ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f", value);
  }

  public static String percent(double share) {
    return Math.round(share * 100) + "%";
  }

  public static String atLeast(double ratio, double target) {
    return verdict(ratio, "at least", target, ratio >= target);
  }

  public static String atMost(double ratio, double target) {
    return verdict(ratio, "at most", target, ratio <= target);
  }

  private static String verdict(double ratio, String bound, double target, boolean met) {
    return number(ratio)
        + "x ("
        + bound
        + " "
        + BigDecimal.valueOf(target).stripTrailingZeros().toPlainString()
        + (met ? ": met)" : ": MISSED)");
  }
}
