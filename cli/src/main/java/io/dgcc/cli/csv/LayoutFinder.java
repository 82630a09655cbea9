package io.dgcc.cli.csv;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import io.dgcc.session.script.TextFile;
import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the delimiter and the header from the first records of a file. */
final class LayoutFinder {
  private static final int SAMPLED_RECORDS = 200;
  private static final String USUAL_DELIMITERS = ",;\t|";
  private static final Pattern YEAR = Pattern.compile("(19|20)\\d\\d");

  /**
   * The start of the file as one delimiter splits it.
   *
   * @param width the commonest number of fields above one, or else one
   * @param agreeing how many records have that width
   */
  private record Sample(
      char delimiter, List<Line> lines, int width, int agreeing, @Nullable DbException failure) {}

  private final TextFile file;
  private final ImportOptions options;
  private final boolean placeIsGiven;

  private LayoutFinder(TextFile file, ImportOptions options) {
    this.file = file;
    this.options = options;
    this.placeIsGiven = options.skip != null || options.noHeader;
  }

  /** Finds the layout, by the names of the table's columns if there are any. */
  static Layout find(TextFile file, ImportOptions options, List<String> columns)
      throws IOException {
    LayoutFinder finder = new LayoutFinder(file, options);
    List<Sample> samples = finder.samples();
    Layout named = options.noHeader ? null : finder.byNames(samples, columns);
    return named != null ? named : finder.byShape(samples, columns.size());
  }

  private List<Sample> samples() throws IOException {
    long skip = options.skip == null ? 0 : options.skip;
    if (skip < 0) {
      throw SqlState.INVALID_VALUE.error("--skip cannot be negative");
    }
    String delimiters = USUAL_DELIMITERS;
    try (Reader start = file.open()) {
      char[] head = new char[6];
      String text = new String(head, 0, Math.max(0, start.read(head)));
      if (text.matches("(?i)sep=[^\"\r\n][\r\n]")) {
        delimiters = text.substring(4, 5);
        skip = Math.max(skip, 1);
      }
    }
    List<Sample> samples = new ArrayList<>();
    for (char delimiter :
        (options.delimiter == null ? delimiters : options.delimiter.toString()).toCharArray()) {
      samples.add(sample(delimiter, skip));
    }
    DbException failure = samples.get(0).failure;
    samples.removeIf(sample -> sample.lines.isEmpty());
    if (samples.isEmpty()) {
      throw failure != null
          ? failure
          : SqlState.CONVERSION_FAILED.error(
              file.name() + " is empty" + (skip > 0 ? " below line " + skip : ""));
    }
    return samples;
  }

  private Sample sample(char delimiter, long skip) throws IOException {
    List<Line> lines = new ArrayList<>();
    DbException failure = null;
    try (Lines reader = new Lines(file, delimiter, skip, Long.MAX_VALUE)) {
      for (Line line; lines.size() < SAMPLED_RECORDS && (line = reader.next()) != null; ) {
        lines.add(line);
      }
    } catch (DbException e) {
      failure = e;
    }
    Multiset<Integer> widths = HashMultiset.create();
    lines.stream().map(Line::width).filter(width -> width > 1).forEach(widths::add);
    int width =
        widths.elementSet().stream()
            .max(
                Comparator.<Integer>comparingInt(widths::count)
                    .thenComparing(Comparator.naturalOrder()))
            .orElse(1);
    return new Sample(delimiter, lines, width, widths.count(width), failure);
  }

  /** The first of the records that name the most columns. */
  private @Nullable Layout byNames(List<Sample> samples, List<String> columns) {
    Set<String> names = columns.stream().map(Layout::fold).collect(Collectors.toSet());
    Layout best = null;
    long most = 0;
    for (Sample sample : names.isEmpty() ? List.<Sample>of() : samples) {
      for (int place = 0;
          place < (placeIsGiven ? 1 : sample.lines.size()) && most < names.size();
          place++) {
        Line line = sample.lines.get(place);
        long named =
            IntStream.range(0, line.width())
                .mapToObj(field -> Layout.fold(line.raw(field)))
                .distinct()
                .filter(names::contains)
                .count();
        if (named > most && (place == 0 || 2 * named > line.filled())) {
          most = named;
          best = new Layout(file, sample.delimiter, line, true, place > 0);
        }
      }
    }
    return best != null && best.first().width() == 1 && !best.titled() ? oneColumn(samples) : best;
  }

  private Layout byShape(List<Sample> samples, int tableWidth) {
    List<Sample> ranked = new ArrayList<>(samples);
    ranked.removeIf(sample -> sample.lines.get(headerPlace(sample)).width() == 1);
    ranked.sort(
        Comparator.comparing((Sample sample) -> sample.agreeing)
            .thenComparing(sample -> sample.delimiter == '\t')
            .reversed());
    if (ranked.isEmpty() || (options.noHeader && tableWidth == 1)) {
      return checked(oneColumn(samples), samples.get(0).lines);
    }
    Sample best = ranked.get(0);
    if (ranked.size() > 1 && ranked.get(1).agreeing == best.agreeing && best.delimiter != '\t') {
      throw Lines.refusal(
          file,
          best.lines.get(0).number,
          "Either %s or %s could separate the fields; say which with --delimiter"
              .formatted(best.delimiter, ranked.get(1).delimiter));
    }
    int place = headerPlace(best);
    return checked(
        new Layout(file, best.delimiter, best.lines.get(place), !options.noHeader, place > 0),
        best.lines.subList(place, best.lines.size()));
  }

  /** A file of one column, read with a delimiter that splits none of its values if there is one. */
  private Layout oneColumn(List<Sample> samples) {
    Sample whole =
        samples.stream()
            .filter(sample -> sample.width == 1 && sample.failure == null)
            .findFirst()
            .orElse(samples.get(0));
    return new Layout(file, whole.delimiter, whole.lines.get(0), !options.noHeader, false);
  }

  /** The first full record, if all that is above it is a title; otherwise the very first. */
  private int headerPlace(Sample sample) {
    List<Line> lines = sample.lines;
    int fullest =
        lines.stream()
            .filter(line -> line.width() == sample.width)
            .mapToInt(Line::filled)
            .max()
            .orElse(0);
    int place = 0;
    while (place < lines.size() && !isFull(lines.get(place), sample.width, fullest)) {
      place++;
    }
    if (placeIsGiven || place == 0 || place == lines.size() || hasValues(lines.get(place))) {
      return 0;
    }
    boolean gap = lines.get(place).number > lines.get(place - 1).number + 1;
    boolean titles =
        lines.subList(0, place).stream()
            .allMatch(line -> line.filled() <= 1 || line.raw(0).startsWith("#"));
    List<Line> table = lines.subList(place, lines.size());
    boolean regular = 2 * sample.agreeing > table.size() && table.size() > 1;
    return regular
            && (gap || (titles && (place == 1 || table.stream().anyMatch(LayoutFinder::hasValues))))
        ? place
        : 0;
  }

  /** A header may leave its first cell empty, over the rows' own labels. */
  private static boolean isFull(Line line, int width, int fullest) {
    return line.width() == width
        && line.filled() + (line.stripped(0).isEmpty() && line.filled() > 0 ? 1 : 0) >= fullest;
  }

  /** Whether a record holds a number or a date, as no header does. Years are common as names. */
  private static boolean hasValues(Line line) {
    return IntStream.range(0, line.width())
        .mapToObj(line::stripped)
        .anyMatch(text -> !YEAR.matcher(text).matches() && looksTyped(text));
  }

  private static boolean looksTyped(String text) {
    return NumberText.read(text, NumberText.Mark.POINT) != null
        || NumberText.read(text, NumberText.Mark.COMMA) != null
        || DateText.ISO.read(text) != null;
  }

  private Layout checked(Layout layout, List<Line> table) {
    Line first = layout.first();
    if (!placeIsGiven
        && hasValues(first)
        && table.stream()
            .skip(1)
            .limit(1)
            .allMatch(
                next ->
                    IntStream.range(0, first.width())
                        .allMatch(
                            field ->
                                next.stripped(field).isEmpty()
                                    || first.stripped(field).isEmpty()
                                    || looksTyped(first.stripped(field))
                                        == looksTyped(next.stripped(field))))) {
      throw layout.refusal(
          first,
          "This looks like data and not like a header; say --no-header, or --skip "
              + (first.number - 1)
              + " if it is the header");
    }
    return layout;
  }
}
