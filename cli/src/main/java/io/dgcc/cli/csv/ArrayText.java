package io.dgcc.cli.csv;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Preconditions;
import io.dgcc.storage.error.SqlState;
import io.dgcc.storage.type.Conversions;
import io.dgcc.storage.type.DataType;
import io.dgcc.storage.type.Json;
import io.dgcc.storage.type.TypeKind;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads what an export writes for the types that have no plain text: arrays in JSON, and bytes in
 * hexadecimal.
 */
final class ArrayText {
  private final String text;
  private final ZoneId zone;
  private int place;

  private ArrayText(String text, ZoneId zone) {
    this.text = text;
    this.zone = zone;
  }

  static boolean isBinary(DataType type) {
    return type.kind() == TypeKind.BINARY
        || type.kind() == TypeKind.VARBINARY
        || type.kind() == TypeKind.BLOB;
  }

  static Object read(String text, DataType type, ZoneId zone) {
    ArrayText reader = new ArrayText(text, zone);
    try {
      if (isBinary(type)) {
        return reader.scalar(text, type);
      }
      Object array = reader.array(type);
      if (reader.place == text.length()) {
        return array;
      }
    } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
      // It is refused below.
    }
    throw SqlState.CONVERSION_FAILED.error(
        isBinary(type) ? "It is not hexadecimal" : "It is not a JSON array that fits " + type);
  }

  private @Nullable Object[] array(DataType type) {
    List<@Nullable Object> elements = new ArrayList<>();
    Preconditions.checkArgument(take("["));
    while (!take("]")) {
      Preconditions.checkArgument(elements.isEmpty() || take(","));
      Conversions.checkCardinality(elements.size() + 1L);
      DataType element = type.elementType();
      elements.add(
          take("null")
              ? null
              : element.kind() == TypeKind.ARRAY
                  ? array(element)
                  : scalar(take("\"") ? string() : word(), element));
    }
    return elements.toArray();
  }

  private Object scalar(String value, DataType type) {
    Object read =
        isBinary(type)
            ? HexFormat.of().parseHex(value.replaceFirst("^[0\\\\]x", ""))
            : type.kind() == TypeKind.JSON ? Json.parse(value) : value;
    return requireNonNull(
        Conversions.assign(read, DataType.ofValue(read), type, zone, "the value"));
  }

  private String word() {
    int start = place;
    while (",]".indexOf(text.charAt(place)) < 0) {
      place++;
    }
    return text.substring(start, place).strip();
  }

  private String string() {
    StringBuilder value = new StringBuilder();
    for (char c; (c = text.charAt(place++)) != '"'; ) {
      if (c != '\\') {
        value.append(c);
      } else if (text.charAt(place++) == 'u') {
        value.append((char) HexFormat.fromHexDigits(text, place, place + 4));
        place += 4;
      } else {
        value.append("\"\\/\b\f\n\r\t".charAt("\"\\/bfnrt".indexOf(text.charAt(place - 1))));
      }
    }
    return value.toString();
  }

  private boolean take(String token) {
    while (Character.isWhitespace(text.charAt(place))) {
      place++;
    }
    boolean found = text.startsWith(token, place);
    place += found ? token.length() : 0;
    return found;
  }
}
