package io.dgcc.cli.output;

import io.dgcc.engine.result.Rows;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Draws the rows of {@code EXPLAIN PROCEDURE}: a box for each piece, an arrow for each logic edge.
 */
public final class PieceGraph {
  /** A source and its reasons. A name with a parenthesis or a quote in it comes in quotes. */
  private static final Pattern EDGE = Pattern.compile("(\\d+) \\(((?:\"[^\"]*+\"|[^\")]++)*+)\\)");

  private record Piece(List<String> lines, boolean commitPoint) {}

  private record Edge(String from, String to, String reason) {}

  private final Map<String, Piece> pieces = new LinkedHashMap<>();
  private final List<Edge> edges = new ArrayList<>();

  public PieceGraph(Rows explanation) {
    for (@Nullable Object[] values : explanation.rows()) {
      Map<String, String> row = new HashMap<>();
      for (int i = 0; i < values.length; i++) {
        row.put(explanation.columns().get(i).label(), Objects.toString(values[i], ""));
      }
      add(column -> row.getOrDefault(column, ""));
    }
  }

  private void add(UnaryOperator<String> row) {
    String id = row.apply("PIECE");
    Piece piece = pieces.get(id);
    if (piece == null) {
      String role = row.apply("ROLE");
      String lines = row.apply("LINES");
      piece = new Piece(new ArrayList<>(), role.contains("commit point"));
      piece.lines.add(
          "Piece "
              + id
              + (lines.contains("-") ? ", lines " : ", line ")
              + lines
              + (role.equals("piece") ? "" : ": " + role));
      pieces.put(id, piece);
      for (Matcher edge = EDGE.matcher(row.apply("FOLLOWS")); edge.find(); ) {
        edges.add(new Edge(edge.group(1), id, edge.group(2)));
      }
    }
    String columns = row.apply("COLUMNS");
    String key =
        row.apply("ACCESS") + " " + row.apply("KEY") + (columns.isEmpty() ? "" : ": " + columns);
    Stream.of(key, row.apply("NOTE")).filter(line -> !line.isBlank()).forEach(piece.lines::add);
  }

  /** The drawing in Graphviz's language. */
  public String dot(String title) {
    StringBuilder text =
        new StringBuilder("digraph \"" + dotText(title) + "\" {\n  node [shape=box];\n");
    pieces.forEach(
        (id, piece) -> {
          text.append("  p").append(id).append(" [label=\"");
          piece.lines.forEach(line -> text.append(dotText(line)).append("\\l"));
          text.append(piece.commitPoint ? "\", peripheries=2];\n" : "\"];\n");
        });
    edges.forEach(
        edge ->
            text.append(
                "  p%s -> p%s [label=\"%s\"];\n"
                    .formatted(edge.from, edge.to, dotText(edge.reason))));
    return text + "}\n";
  }

  public String mermaid() {
    StringBuilder text = new StringBuilder("flowchart TD\n");
    pieces.forEach(
        (id, piece) -> {
          String label =
              piece.lines.stream()
                  .map(PieceGraph::mermaidText)
                  .collect(Collectors.joining("<br/>", "[\"", "\"]"));
          text.append("  p")
              .append(id)
              .append(piece.commitPoint ? "[" + label + "]" : label)
              .append('\n');
        });
    edges.forEach(
        edge ->
            text.append(
                "  p%s -->|\"%s\"| p%s\n".formatted(edge.from, mermaidText(edge.reason), edge.to)));
    return text.toString();
  }

  private static String dotText(String text) {
    return ValueText.printable(text)
        .replace("\\", "\\\\")
        .replace("\"", "\\\"")
        .replace("&", "&amp;")
        .replace("\n", " ");
  }

  private static String mermaidText(String text) {
    StringBuilder escaped = new StringBuilder();
    ValueText.printable(text)
        .codePoints()
        .forEach(
            point -> {
              if (Character.isLetterOrDigit(point)
                  || " ,.:()='-".indexOf(point) >= 0
                  || point == '_') {
                escaped.appendCodePoint(point);
              } else {
                escaped.append('#').append(point).append(';');
              }
            });
    // Mermaid takes fa:fa-x for an icon and style:#1; for a colour, even inside quotes.
    return escaped.toString().replaceAll(":(?! )", "#58;");
  }
}
