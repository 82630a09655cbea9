package io.dgcc.storage.type;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dgcc.storage.error.DbException;
import io.dgcc.storage.error.SqlState;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value, as UTF-8 with no white space and one spelling for each string and number. Members
 * keep their order and may share a name. Values compare as their bytes.
 */
public final class Json implements Comparable<Json> {
  /** Arrays and objects inside one another. */
  public static final int MOST_DEPTH = 1_000;

  public static final Json NULL = new Json("null".getBytes(UTF_8));

  private final byte[] bytes;

  private Json(byte[] bytes) {
    this.bytes = bytes;
  }

  /** The value that a text spells. */
  public static Json parse(String text) {
    return parse(text, false);
  }

  /** The value that a text spells in UTF-8, UTF-16 or UTF-32. */
  public static Json parse(byte[] encoded) {
    try {
      String text = charsetOf(encoded).newDecoder().decode(ByteBuffer.wrap(encoded)).toString();
      return parse(text.startsWith("\uFEFF") ? text.substring(1) : text);
    } catch (CharacterCodingException e) {
      throw SqlState.CONVERSION_FAILED.error(
          "A binary value that is not Unicode text cannot be converted to JSON", e);
    }
  }

  static Json parse(String text, boolean uniqueKeys) {
    byte[] bytes = new JsonText(text, uniqueKeys).normalized().getBytes(UTF_8);
    Conversions.checkLength(bytes.length);
    return new Json(bytes);
  }

  /** Without a byte order mark, the zeros around the first character, which is ASCII, tell. */
  private static Charset charsetOf(byte[] text) {
    if (text.length >= 4 && text[0] == 0 && text[1] == 0) {
      return Charset.forName("UTF-32BE");
    } else if (text.length >= 4 && text[2] == 0 && text[3] == 0) {
      return Charset.forName("UTF-32LE");
    } else if (text.length < 2) {
      return UTF_8;
    } else if (text[0] == 0 || text[0] == (byte) 0xFE) {
      return UTF_16BE;
    }
    return text[1] == 0 || text[0] == (byte) 0xFF ? UTF_16LE : UTF_8;
  }

  /** The value whose {@link #bytes} these were. */
  public static Json stored(byte[] bytes) {
    return new Json(bytes);
  }

  /** An SQL value as JSON: a string becomes a JSON string, and only bytes are parsed. */
  static Json of(Object value, DataType type) {
    if (value instanceof Json json) {
      return json;
    } else if (value instanceof byte[] encoded) {
      return parse(encoded);
    } else if (value instanceof Object[] elements) {
      JsonBuilder array = JsonBuilder.array(false);
      for (Object element : elements) {
        array.add(element == null ? null : of(element, type.elementType()));
      }
      return array.build();
    } else if (value instanceof Boolean) {
      return parse(value.toString());
    } else if (value instanceof Number) {
      return parse(
          type.kind().isApproximate() ? Conversions.toText(value, type) : value.toString());
    }
    String text = value instanceof String string ? string : Conversions.toText(value, type);
    return parse(JsonText.quote(type.kind().isDateTime() ? text.replace(' ', 'T') : text));
  }

  /** The text in UTF-8, which the caller must not change. */
  public byte[] bytes() {
    return bytes;
  }

  public int length() {
    return bytes.length;
  }

  public boolean isObject() {
    return bytes[0] == '{';
  }

  public boolean isArray() {
    return bytes[0] == '[';
  }

  /** Whether no object in it has two members of one name. */
  public boolean hasUniqueKeys() {
    try {
      new JsonText(toString(), true).normalized();
      return true;
    } catch (DbException repeated) {
      return false;
    }
  }

  /** The elements of an array; none for any other value. */
  public List<Json> elements() {
    List<Json> elements = new ArrayList<>();
    for (int at = 1; isArray() && at < bytes.length - 1; ) {
      int end = endOf(at);
      elements.add(part(at, end));
      at = end + 1;
    }
    return elements;
  }

  /** The number of an array's elements. */
  public long size() {
    long count = 0;
    for (int at = 1; at < bytes.length - 1; at = endOf(at) + 1) {
      count++;
    }
    return count;
  }

  /** An array's element, counted from 1, if there is one. */
  public @Nullable Json element(long place) {
    int at = 1;
    for (long skipped = 1; skipped < place && at < bytes.length; skipped++) {
      at = endOf(at) + 1;
    }
    return isArray() && place >= 1 && at < bytes.length - 1 ? part(at, endOf(at)) : null;
  }

  /** The value of an object's first member of this name, if there is one. */
  public @Nullable Json member(String name) {
    byte[] wanted = JsonText.quote(name).getBytes(UTF_8);
    for (int at = 1; isObject() && at < bytes.length - 1; ) {
      int colon = endOf(at);
      int end = endOf(colon + 1);
      if (Arrays.equals(bytes, at, colon, wanted, 0, wanted.length)) {
        return part(colon + 1, end);
      }
      at = end + 1;
    }
    return null;
  }

  private Json part(int from, int to) {
    return new Json(Arrays.copyOfRange(bytes, from, to));
  }

  /** The place of the punctuation after the name or value that starts here. */
  private int endOf(int start) {
    int depth = 0;
    boolean inString = false;
    int at = start;
    for (; at < bytes.length; at += inString && bytes[at] == '\\' ? 2 : 1) {
      byte next = bytes[at];
      if (inString || next == '"') {
        inString ^= next == '"';
      } else if (next == '[' || next == '{') {
        depth++;
      } else if (depth == 0 && ",:]}".indexOf(next) >= 0) {
        break;
      } else if (next == ']' || next == '}') {
        depth--;
      }
    }
    return at;
  }

  @Override
  public int compareTo(Json other) {
    return Arrays.compareUnsigned(bytes, other.bytes);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Json json && Arrays.equals(bytes, json.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  @Override
  public String toString() {
    return new String(bytes, UTF_8);
  }
}
