package io.dgcc.bench.paper;

import com.google.common.xml.XmlEscapers;
import io.dgcc.bench.run.Markdown;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/** A line chart as SVG, with evenly spaced labels along the bottom and a scale from zero. */
public final class Chart {
  private static final List<String> COLOURS = List.of("#d55e00", "#0072b2", "#009e73", "#cc79a7");
  private static final List<String> DASHES = List.of("none", "8 4", "2 3", "10 3 2 3");
  private static final double LEFT = 80;
  private static final double RIGHT = 470;
  private static final double TOP = 45;
  private static final double BOTTOM = 290;

  private final StringBuilder svg = new StringBuilder();

  private Chart() {}

  public static void write(
      Path file,
      Point.Figure figure,
      String unit,
      List<String> labels,
      Map<String, double[]> series)
      throws IOException {
    Chart chart = new Chart();
    chart.add(
        "<svg xmlns='http://www.w3.org/2000/svg' width='560' height='340' font-family='sans-serif' font-size='12'>");
    chart.add("<rect width='560' height='340' fill='white'/>");
    chart.text((LEFT + RIGHT) / 2, 22, "middle", figure.title() + ": " + unit);
    chart.text((LEFT + RIGHT) / 2, BOTTOM + 38, "middle", figure.axis());
    for (int i = 0; i < labels.size(); i++) {
      chart.text(x(i, labels.size()), BOTTOM + 18, "middle", labels.get(i));
    }
    double top =
        chart.scale(series.values().stream().flatMapToDouble(Arrays::stream).max().orElseThrow());
    int style = 0;
    for (Map.Entry<String, double[]> line : series.entrySet()) {
      chart.line(line.getKey(), line.getValue(), top, style++);
    }
    chart.add("</svg>");
    Files.writeString(file, chart.svg);
  }

  /** Draws the grid, and returns the value at its top. */
  private double scale(double most) {
    double unit = Math.pow(10, Math.floor(Math.log10(Math.max(most, 0.1) / 5)));
    double step =
        unit
            * IntStream.of(1, 2, 5)
                .filter(multiple -> multiple * unit * 6 >= most)
                .findFirst()
                .orElse(10);
    int steps = Math.max(1, (int) Math.ceil(most / step));
    for (int i = 0; i <= steps; i++) {
      double y = y(i, steps);
      add("<path d='M%.0f %.1fH%.0f' stroke='#ddd'/>", LEFT, y, RIGHT);
      text(LEFT - 8, y + 4, "end", Markdown.number(i * step));
    }
    return steps * step;
  }

  private void line(String name, double[] values, double top, int style) {
    String colour = COLOURS.get(style);
    StringJoiner path = new StringJoiner("L", "M", "");
    for (int i = 0; i < values.length; i++) {
      path.add(String.format(Locale.ROOT, "%.1f %.1f", x(i, values.length), y(values[i], top)));
      add(
          "<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>",
          x(i, values.length), y(values[i], top), colour);
    }
    double legend = TOP + 20 * style;
    add(
        "<path d='%sM%.0f %.0fh28' fill='none' stroke='%s' stroke-width='2' stroke-dasharray='%s'/>",
        path, RIGHT + 10, legend, colour, DASHES.get(style));
    text(RIGHT + 44, legend + 4, "start", name);
  }

  private static double x(int position, int count) {
    return LEFT + (RIGHT - LEFT) * (position + 0.5) / count;
  }

  private static double y(double value, double top) {
    return BOTTOM - (BOTTOM - TOP) * value / top;
  }

  private void text(double x, double y, String anchor, String words) {
    add(
        "<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>",
        x, y, anchor, XmlEscapers.xmlContentEscaper().escape(words));
  }

  @com.google.errorprone.annotations.FormatMethod
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
