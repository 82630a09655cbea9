package io.dgcc.cli.csv;

import static java.util.Objects.requireNonNull;

import io.dgcc.cli.csv.NumberText.Mark;
import io.dgcc.cli.output.TotalsLabel;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a file's data ends. A last row is left out unasked only if it is labelled as totals
 * and its numbers are the sums of their columns; one that shows half of that is kept, with a note.
 */
final class Footer {
  /** How far from the end a row of totals may be and still start a footer. */
  private static final int MOST_ROWS = 5;

  private static final int MOST_DIGITS = 40;

  private final Layout layout;
  private final ImportOptions options;
  private final Consumer<String> notes;

  /** The last rows, in order. */
  private final Deque<Line> last = new ArrayDeque<>();

  private @Nullable Line firstLabelled;
  private long rows;

  private Footer(Layout layout, ImportOptions options, Consumer<String> notes) {
    this.layout = layout;
    this.options = options;
    this.notes = notes;
  }

  /** The layout without the rows below the data. */
  static Layout cut(Layout layout, Header header, ImportOptions options, Consumer<String> notes)
      throws IOException {
    Footer footer = new Footer(layout, options, notes);
    Integer given = options.skipLast;
    if (given == null) {
      return footer.scan(MOST_ROWS) ? footer.judge(header) : layout;
    } else if (given < 0) {
      throw SqlState.INVALID_VALUE.error("--skip-last cannot be negative");
    }
    return given > 0 && footer.scan(given) ? layout.endingAt(footer.last.getFirst()) : layout;
  }

  /** Returns false if there is no row, or one that cannot be read. */
  private boolean scan(int kept) throws IOException {
    try (Lines lines = layout.rows()) {
      for (Line row; (row = lines.next()) != null; rows++) {
        if (last.size() == kept) {
          last.removeFirst();
        }
        last.addLast(row);
        if (firstLabelled == null && rows > 0 && isLabelled(row)) {
          firstLabelled = row;
        }
      }
    } catch (DbException unreadable) {
      // Loading reports it, unless an earlier row is bad too.
      return false;
    }
    return rows > 0;
  }

  private static int labelPlace(Line row) {
    int place = 0;
    while (place < row.width() - 1 && row.raw(place).isBlank()) {
      place++;
    }
    return place;
  }

  private static boolean isLabelled(Line row) {
    return row.width() > 1 && TotalsLabel.is(row.stripped(labelPlace(row)));
  }

  private Layout judge(Header header) throws IOException {
    Line row = last.getLast();
    int place = labelPlace(row);
    boolean labelled = TotalsLabel.starts(row.stripped(place));
    boolean sums = rows > 1 && (labelled || (place > 0 && rows > 2)) && holdsSums(row);
    boolean declaredText =
        header.isDeclaredText(place) || (row.isQuoted(place) && !row.isWhollyQuoted());
    if (labelled && sums && !declaredText && (rows > 2 || isLabelled(row))) {
      notes.accept(
          "Line %s holds the totals of the rows above and was left out; --skip-last 0 keeps it."
              .formatted(row.number));
      return layout.endingAt(row);
    }
    Line suspect = firstLabelled == null && sums ? row : firstLabelled;
    if (suspect != null) {
      long footer = last.stream().dropWhile(line -> line.number != suspect.number).count();
      notes.accept(
          "Line %s looks like a row of totals, but is read as data; %s."
              .formatted(
                  suspect.number,
                  footer > 0
                      ? "--skip-last " + footer + " leaves it out"
                      : "if it is not data, remove it from the file"));
    }
    return layout;
  }

  private boolean holdsSums(Line totals) throws IOException {
    for (Mark mark : options.decimal == null ? List.of(Mark.values()) : List.of(options.decimal)) {
      if (holdsSums(totals, mark)) {
        return true;
      }
    }
    return false;
  }

  private boolean holdsSums(Line totals, Mark mark) throws IOException {
    Map<Integer, BigDecimal> stated = new HashMap<>();
    for (int place = 0; place < totals.width(); place++) {
      BigDecimal total = number(totals, place, mark);
      if (total != null) {
        stated.put(place, total);
      }
    }
    if (stated.values().stream().allMatch(total -> total.signum() == 0)) {
      return false;
    }
    Map<Integer, BigDecimal> rest = new HashMap<>(stated);
    try (Lines lines = layout.endingAt(totals).rows()) {
      while (true) {
        Line row = lines.next();
        if (row == null) {
          break;
        }
        rest.replaceAll(
            (place, sum) ->
                sum.subtract(
                    Objects.requireNonNullElse(number(row, place, mark), BigDecimal.ZERO)));
      }
    }
    return rest.entrySet().stream()
        .allMatch(left -> isRounding(left.getValue(), requireNonNull(stated.get(left.getKey()))));
  }

  /** A spreadsheet adds the exact values and saves rounded ones, so the last decimal may be off. */
  private static boolean isRounding(BigDecimal difference, BigDecimal total) {
    return difference.abs().compareTo(total.scale() > 0 ? total.ulp() : BigDecimal.ZERO) <= 0;
  }

  private static @Nullable BigDecimal number(Line row, int place, Mark mark) {
    String plain = NumberText.read(Amount.bare(row.stripped(place)), mark);
    return plain == null || plain.length() > MOST_DIGITS || plain.matches(".*[eE].?\\d{3,}")
        ? null
        : new BigDecimal(plain);
  }
}
