package io.dgcc.cli.output;

import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.Literals;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Values as text that can be read back. */
public final class ValueText {
  private ValueText() {}

  /** Binary values are in hexadecimal, and arrays in JSON. */
  public static String of(Object value, DataType type) {
    if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    }
    return value instanceof Object[] ? json(value, type) : Conversions.toText(value, type);
  }

  static String json(@Nullable Object value, DataType type) {
    if (value == null || value instanceof Boolean || value instanceof Json) {
      return String.valueOf(value);
    } else if (value instanceof Object[] elements) {
      return Arrays.stream(elements)
          // In quotes, an element that is JSON's null differs from one that is SQL's.
          .map(
              element ->
                  element instanceof Json
                      ? jsonString(element.toString())
                      : json(element, type.elementType()))
          .collect(Collectors.joining(", ", "[", "]"));
    }
    boolean number =
        value instanceof Number known
            && (!type.kind().isApproximate() || Double.isFinite(known.doubleValue()));
    return number ? of(value, type) : jsonString(of(value, type));
  }

  static String jsonString(String text) {
    StringBuilder json = new StringBuilder("\"");
    text.codePoints()
        .forEach(
            point -> {
              switch (point) {
                case '"', '\\' -> json.append('\\').append((char) point);
                case '\n' -> json.append("\\n");
                case '\r' -> json.append("\\r");
                case '\t' -> json.append("\\t");
                default -> append(point, json);
              }
            });
    return json.append('"').toString();
  }

  /**
   * The text without the control characters that a terminal would obey, but for line feeds and
   * tabs.
   */
  public static String printable(String text) {
    StringBuilder shown = new StringBuilder();
    text.codePoints()
        .forEach(
            point -> {
              if (point == '\n' || point == '\t') {
                shown.append((char) point);
              } else {
                append(point, shown);
              }
            });
    return shown.toString();
  }

  private static void append(int point, StringBuilder text) {
    if (Literals.isFragile(point)) {
      text.append("\\u").append(HexFormat.of().toHexDigits((char) point));
    } else {
      text.appendCodePoint(point);
    }
  }

  /** A count with its noun, such as "1 row" or "12,000 rows". */
  public static String count(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
