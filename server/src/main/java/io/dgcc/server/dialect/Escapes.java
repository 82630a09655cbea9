package io.dgcc.server.dialect;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** Undoes the backslashes of strings. A bad escape throws {@link IllegalArgumentException}. */
final class Escapes {
  private Escapes() {}

  /** The inside of {@code E'..'}, where octal and hexadecimal escapes are bytes of UTF-8. */
  static String ofC(String text) {
    StringBuilder out = new StringBuilder(text.length());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int i = 0;
    while (i < text.length()) {
      char c = text.charAt(i++);
      int octal = c == '\\' ? digits(text, i, 3, 8) : 0;
      int hex = c == '\\' && text.charAt(i) == 'x' ? digits(text, i + 1, 2, 16) : 0;
      if (octal + hex > 0) {
        int from = hex > 0 ? i + 1 : i;
        i = from + octal + hex;
        bytes.write(Integer.parseInt(text, from, i, hex > 0 ? 16 : 8));
        continue;
      }
      flush(bytes, out);
      char next = c == '\\' || c == '\'' ? text.charAt(i++) : c;
      int control = c == '\\' ? "bfnrt".indexOf(next) : -1;
      if (c == '\\' && (next == 'u' || next == 'U')) {
        int from = i;
        i += next == 'u' ? 4 : 8;
        out.appendCodePoint(HexFormat.fromHexDigits(text, from, i));
      } else {
        out.append(control < 0 ? next : "\b\f\n\r\t".charAt(control));
      }
    }
    flush(bytes, out);
    return whole(out);
  }

  /** The inside of {@code U&'..'}. */
  static String ofUnicode(String text) {
    StringBuilder out = new StringBuilder(text.length());
    int i = 0;
    while (i < text.length()) {
      char c = text.charAt(i++);
      if (c != '\\' || text.charAt(i) == '\\') {
        out.append(c);
        i += c == '\\' ? 1 : 0;
      } else {
        int from = text.charAt(i) == '+' ? i + 1 : i;
        i = from + (from > i ? 6 : 4);
        out.appendCodePoint(HexFormat.fromHexDigits(text, from, i));
      }
    }
    return whole(out);
  }

  private static int digits(String text, int from, int most, int radix) {
    int count = 0;
    while (count < most
        && from + count < text.length()
        && HexFormat.isHexDigit(text.charAt(from + count))
        && HexFormat.fromHexDigit(text.charAt(from + count)) < radix) {
      count++;
    }
    return count;
  }

  private static void flush(ByteArrayOutputStream bytes, StringBuilder out) {
    if (bytes.size() > 0) {
      if (!Utf8.isWellFormed(bytes.toByteArray())) {
        throw new IllegalArgumentException("Not UTF-8");
      }
      out.append(bytes.toString(UTF_8));
      bytes.reset();
    }
  }

  private static String whole(StringBuilder text) {
    if (text.codePoints().anyMatch(c -> c == 0 || Character.getType(c) == Character.SURROGATE)) {
      throw new IllegalArgumentException("Not a character");
    }
    return text.toString();
  }
}
